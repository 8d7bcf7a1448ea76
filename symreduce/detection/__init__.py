"""From a model to its checked group, and from that group to the break that is worth posting."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.detection._guide import Guide, clause_guide
    from symreduce.detection._plan import Plan, plan_break
else:
    offered_lazily(__name__)
