from importlib import metadata

from django.core.management import get_commands

from labsite.cli import COMMANDS, STANDALONE


def test_help_lists_every_command_of_ours_and_makes_no_data_folder(unstarted_site):
    ours = {name for name, app in get_commands().items() if app == "labsite"} | STANDALONE
    assert ours == set(COMMANDS)
    listed = unstarted_site.run("--help")
    assert all(f"\n  {name} " in listed for name in ours)
    assert unstarted_site.run("--version") == f"etalon {metadata.version('etalon')}"
    assert not unstarted_site.home.exists()


def test_a_misspelt_command_gets_a_suggestion(unstarted_site):
    finished = unstarted_site.attempt("serv")
    assert finished.returncode == 2
    assert "Did you mean serve?" in finished.stderr


def test_a_data_folder_that_cannot_be_made_is_named(unstarted_site):
    unstarted_site.home.write_text("a file, not a folder")
    finished = unstarted_site.attempt("serve")
    assert finished.returncode == 1
    assert finished.stderr.startswith(f"The data folder {unstarted_site.home} cannot be used")


def test_a_token_for_a_lab_that_does_not_exist_says_where_it_looked(unstarted_site):
    finished = unstarted_site.attempt("token", "admin")
    assert (finished.returncode, finished.stdout) == (1, "")
    assert f"There is no lab in {unstarted_site.home}" in finished.stderr
