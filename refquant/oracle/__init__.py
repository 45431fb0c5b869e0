"""The oracle: check another implementation, and say what it got wrong.

operations, stress, cases   what is asked: the table, the sizes that matter, and their order
standard                    how a reply is judged; `single_precision`, `open_choices`
trials, verify              putting the cases to `functions` or to a `program`
diagnosis                   what went wrong: `shrinking`, known `mistakes`, and `patterns`
audit, table_audit          results that have no single right answer
"""

from .audit import ImageAudit, TableAudit, audit_codebook, audit_image, audit_sound, audit_table
from .functions import Checked, check

__all__ = [
    "Checked",
    "ImageAudit",
    "TableAudit",
    "audit_codebook",
    "audit_image",
    "audit_sound",
    "audit_table",
    "check",
]
