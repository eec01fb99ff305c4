"""Everything that the site sends waits here until it has gone."""
