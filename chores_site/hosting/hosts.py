"""The host names that the site accepts in requests."""

import socket
from collections.abc import Sequence
from ipaddress import ip_address
from urllib.parse import urlsplit

import ifaddr
from django.http.request import validate_host

from chores_site.hosting.environment import Site

LOOPBACK = ["localhost", "127.0.0.1", "[::1]"]
# Nobody can register a public name under these domains.
HOME_DOMAINS = [".local", ".lan", ".home", ".home.arpa", ".internal"]
# ALLOWED_HOSTS has no pattern for any IP address, so `answers_to` gives "*" that meaning.
ANY_ADDRESS = "*"
_VIRTUAL_ADAPTERS = ("docker", "br-", "veth", "virbr", "vEthernet")


def allowed(site: Site, *, sends_mail: bool) -> list[str]:
    if site.host:
        return [site.host, *LOOPBACK]
    if sends_mail:
        # Otherwise a password reset link would be built on whatever host the request named.
        return [*LOOPBACK]
    return [*LOOPBACK, socket.gethostname().lower(), *HOME_DOMAINS, ANY_ADDRESS]


def answers_to(host: str, allowed_hosts: Sequence[str]) -> bool:
    """Return whether the site accepts this host. `ANY_ADDRESS` allows only IP addresses.

    A stranger can point their own domain at a home server, but cannot do so with an IP address.
    """
    if validate_host(host, [name for name in allowed_hosts if name != ANY_ADDRESS]):
        return True
    try:
        ip_address(host.strip("[]"))
    except ValueError:
        return False
    return ANY_ADDRESS in allowed_hosts


def is_only_local(url: str) -> bool:
    """Return whether the address leads every device to itself, as localhost does."""
    host = (urlsplit(url).hostname or "").removesuffix(".")
    try:
        address = ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified


def network_addresses() -> list[str]:
    """Return this machine's IPv4 addresses that other devices may reach, home networks first."""
    found = [
        ip_address(entry.ip)
        for adapter in ifaddr.get_adapters()
        if not adapter.nice_name.startswith(_VIRTUAL_ADAPTERS)
        for entry in adapter.ips
        if isinstance(entry.ip, str)
    ]
    usable = [str(ip) for ip in found if not (ip.is_loopback or ip.is_link_local)]
    return sorted(usable, key=lambda address: not address.startswith("192.168."))
