"""From bytes to cells: any file becomes sheets of text, with each fault's place."""

from hrscore.inputs.reading.findings import Findings, Note, Understood, examples, excerpt
from hrscore.inputs.reading.numerals import Mask, matches
from hrscore.inputs.reading.records import Records, find_records, records_at
from hrscore.inputs.reading.sheet import Sheet, fold, plain
