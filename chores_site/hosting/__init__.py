"""Running the site: its environment, data folder, proxy, logs, backups and server."""
