"""Everything that the user of a result should be warned of."""

from hxdesign.solve.cautions import job, shell, tubes, water
from hxdesign.solve.feed import WetFeed
from hxdesign.solve.posing import Findings
from hxdesign.solve.readout import Readout
from hxdesign.solve.result import Caution


def cautions_for(state: Readout, findings: Findings, wet: WetFeed | None) -> tuple[Caution, ...]:
    """The gravest kinds come first."""
    return (
        *job.cautions(state, findings),
        *water.cautions(state),
        *shell.cautions(state, wet),
        *tubes.cautions(state),
    )
