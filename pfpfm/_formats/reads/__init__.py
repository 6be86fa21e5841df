"""Files of reads in any format, as chunks of records."""
