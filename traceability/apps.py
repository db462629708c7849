from django.apps import AppConfig


class TraceabilityConfig(AppConfig):
    name = "traceability"

    def ready(self) -> None:
        from instruments.services.incidents import decision_recorded
        from traceability.outdated import after_a_decision

        decision_recorded.connect(after_a_decision)
