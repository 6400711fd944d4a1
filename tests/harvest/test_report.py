from dataclasses import replace

from lxml import html

from gairai._harvest.report import harvest_page
from gairai._train.learned_rules import rules


def test_the_report_has_curves_rounds_and_the_rules_that_were_learned(finished):
    page = html.fromstring(finished.report.read_text("utf-8"))
    assert page.xpath("//svg/@aria-label")[:2] == ["On the held-out pairs", "Harvested pairs"]
    rounds, changed = page.xpath("//table")
    assert rounds.xpath(".//tr/td[2]/text()") == [str(each.pairs) for each in finished.rounds]
    assert any("h" in target for target in changed.xpath(".//tr/td[2]/text()")[:10])


def test_a_rule_has_changed_by_its_ratio_and_not_by_how_common_it_is(finished):
    like = rules(finished.run)[0]

    def table(**uses):
        total = sum(uses.values())
        return [replace(like, source="a", target=t, count=n, probability=n / total) for t, n in uses.items()]

    before = table(common=60_000, usual=39_000, halved=1000, once=0, new=0)
    after = table(common=61_000, usual=38_500, halved=500, once=1, new=12)
    page = html.fromstring(harvest_page(finished, 0, before, after))
    assert page.xpath("//table")[1].xpath(".//tr/td[2]/text()") == ["new", "halved"]


def test_a_users_text_stays_text(finished):
    hostile = [replace(each, target="<script>", count=9, probability=1) for each in rules(finished.run)[:1]]
    page = html.fromstring(harvest_page(finished, 0, [], hostile))
    assert not page.xpath("//script")
    assert "<script>" in page.text_content()
