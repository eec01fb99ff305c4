"""The editable table that shows how a sheet was read, in a household and in Quick split."""
