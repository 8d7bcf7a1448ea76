"""Making a break complete for one formula."""
