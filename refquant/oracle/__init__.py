"""The oracle: check another implementation, and say what it got wrong.

`operations` is the table that drives it all. `verify` runs its cases, `mistakes` explains the
failures, and `audit` judges results that have no single right answer.
"""

from .audit import ImageAudit, TableAudit, audit_image, audit_table
from .verify import Checked, check

__all__ = ["Checked", "ImageAudit", "TableAudit", "audit_image", "audit_table", "check"]
