"""What each member is told. The site, push and e-mail are three outlets of the same news."""
