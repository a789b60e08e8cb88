"""The figures of a sheet. They are still, made for print, and have no text under 8 pt."""
