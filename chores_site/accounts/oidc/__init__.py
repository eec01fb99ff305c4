"""Signing in through the site's one OpenID Connect provider.

A *connection* ties a user to one account at the provider. It is a row of allauth's `SocialAccount`
that holds the issuer's URL and the provider's id for that account. Users are found by this pair
alone, and never by a name or an e-mail address.
"""
