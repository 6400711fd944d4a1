from cognates import french_cognates

from gairai import Pair

ENGLISH = {"filter": 100, "energy": 100, "option": 100, "window": 100}
FRENCH = {"filtre": 90, "filter": 2, "énergie": 90, "energie": 9, "option": 80, "window": 3}


def cognates(*targets):
    return [
        pair.target for pair in french_cognates([Pair("", target) for target in targets], ENGLISH, FRENCH)
    ]


def test_the_commonest_french_form_replaces_the_english():
    assert cognates("filter", "Energy", "option") == ["filtre", "Énergie", "option"]


def test_english_that_french_text_only_quotes_is_left_out():
    assert cognates("window", "keyboard") == []
