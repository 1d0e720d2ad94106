"""The built-in catalogue that `tadoru demo` serves, in the native format."""

from pathlib import Path

SAMPLE = Path(__file__).parent / "records"
