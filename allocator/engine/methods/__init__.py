"""The polynomial-time methods: those of Ebadian, Peters and Shah, and taking turns to pick."""
