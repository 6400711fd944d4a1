"""Train the papers' own models, which are offered for comparison with the default."""

from typing import TYPE_CHECKING

from gairai._extras import needs_extra

if TYPE_CHECKING:
    from gairai._train.language import Language
    from gairai._train.material import Material
    from gairai._train.pipeline import Estimate, Report


def estimate_by_paper(
    method: str, language: "Language", material: "Material", jobs: int | None, report: "Report"
) -> "Estimate":
    """The files of a model by `method`. Imports wait until now, as Brill's edits alone need none of them."""
    with needs_extra("train", f"the method {method}"):
        from gairai._train.papers.pipeline import estimate

        return estimate(method, language, material, jobs, report)
