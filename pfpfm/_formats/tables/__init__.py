"""Tables that users give: sample sheets, group tables and BED files."""
