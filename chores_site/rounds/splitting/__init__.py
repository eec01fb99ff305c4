"""Making and changing the plan: new splits, mending, days away and adjusting by hand."""
