"""Reading and writing files so that errors name the file and nothing is lost."""

from cpviz.files.paths import bundled, naming_errors
from cpviz.files.text import MAX_TEXT_BYTES, read_text
from cpviz.files.writing import check_writable, replacing

__all__ = ["MAX_TEXT_BYTES", "bundled", "check_writable", "naming_errors", "read_text", "replacing"]
