import pytest
from lxml import html

from gairai._harvest.report import harvest_page
from gairai._harvest.rule_uses import RuleChange, RuleUses, changed_rules


def test_the_report_has_curves_rounds_and_the_rules_that_were_learned(finished):
    page = html.fromstring(finished.report.read_text("utf-8"))
    assert page.xpath("//svg/@aria-label")[:2] == ["On the held-out pairs", "Harvested pairs"]
    rounds, changed = page.xpath("//table")
    assert rounds.xpath(".//tr/td[2]/text()") == [str(each.pairs) for each in finished.rounds]
    assert any("h" in target for target in changed.xpath(".//tr/td[2]/text()")[:10])


def test_a_rule_has_changed_by_its_ratio_and_not_by_how_common_it_is():
    def used(**counts):
        code = {("a", target): target[0] for target in counts}
        return RuleUses({("a", target): target[0] * n for target, n in counts.items()}, code, {})

    before = used(common=60_000, usual=39_000, halved=1000, once=0, new=0)
    after = used(common=61_000, usual=38_500, halved=500, once=1, new=12)
    changes = changed_rules(before, after, 10)
    assert [each.examples for each in changes] == [[("a", "new")], [("a", "halved")]]
    assert changes[1][:5] == (("a", "halved"), 0.01, pytest.approx(0.005, abs=1e-5), 1000, 500)


def test_a_users_text_stays_text(finished):
    hostile = RuleChange(("a", "<script>"), 0, 1, 0, 9, [("<script>", "<script>")])
    page = html.fromstring(harvest_page(finished, 0, [hostile]))
    assert not page.xpath("//script")
    assert "<script>" in page.text_content()
