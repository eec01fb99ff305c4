"""Making and changing the plan: new splits, repairs, days away and adjusting by hand."""
