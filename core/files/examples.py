"""The cases that ship with the product."""

from dataclasses import dataclass
from functools import cache

from ..case import Case
from ..paths import DATA
from ..text import N_


@dataclass(frozen=True)
class Example:
    """`caveat` says which inputs are illustrative; it is shown wherever the example is.

    The pages lead to it with the `what_ifs`; a link without them keeps its own plan.
    """

    title: str
    caveat: str = ""
    what_ifs: tuple[tuple[str, str], ...] = ()


EXAMPLES = {
    "sugar-2013": Example(
        N_("Sugar beet in Poland, 2013/14"),
        N_("Harvests and quotas are published; the rate and the payload are illustrative."),
    ),
    "timber-east": Example(
        N_("Timber from 39 forest districts to four plants"),
        N_("Volumes are published, prices reconstructed; densities and payload are illustrative."),
    ),
    "timber-5x3": Example(N_("Five timber yards, three plants")),
    "timber-season": Example(
        N_("A year's wood for four mills (illustrative)"),
        N_("The towns are real; all volumes, prices and rail links are illustrative."),
    ),
    "timber-firms": Example(
        N_("Three firms in western Poland (illustrative)"),
        N_("The towns are real; the firms and all figures are illustrative."),
    ),
    "campaign-poland": Example(
        N_("Campaign for 18 Polish factories (illustrative losses)"),
        N_("Losses, sugar content and prices are illustrative, not those of the real factories."),
        (("objective", "margin"),),
    ),
    "beet-growers": Example(
        N_("900 growers and three factories (illustrative)"),
        N_("The villages are real; the factories, farms and figures are illustrative."),
    ),
    "campaign-8": Example(N_("Eight sugar factories")),
    "pitwood-depots": Example(
        N_("Central pitwood depots (illustrative)"),
        N_("The towns are real; all volumes and costs are illustrative."),
    ),
    "timber-national": Example(
        N_("Timber across Poland (synthetic)"),
        N_("Synthetic: places, volumes and prices are drawn at random."),
    ),
}


@cache
def load_example(name: str) -> Case:
    from .reader import read_own

    return read_own(DATA / "examples" / name)
