"""The manual's examples run as written, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
PAGES = {page.name: page for page in [README, *sorted((ROOT / "docs").glob("*.md"))]}


def links(page):
    """Each local link, as its file and its anchor."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    return [(page.parent / file if file else page, anchor) for file, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


# The tutorial has a test of its own.
@pytest.mark.parametrize("name", sorted(PAGES.keys() - {"add-a-language.md"}))
def test_the_examples_of_a_page_run_and_print_what_it_shows(follow, name):
    follow(PAGES[name])


def test_the_readme_shows_the_shipped_models_very_probabilities(run):
    command, *shown = re.search(r"```console\n(.*?)```", README.read_text("utf-8"), re.DOTALL)[1].splitlines()
    assert run(*command.split()[2:]).stdout.split() == " ".join(shown).split()


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for file, anchor in links(PAGES[name]):
        assert file.exists()
        assert not anchor or anchor in anchors(file)


def test_the_readme_links_to_every_page():
    assert set(PAGES.values()) - {file for file, _ in links(README)} == {README}
