"""One module a topic, each with its serializers and its views."""
