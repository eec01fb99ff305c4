services:
  fairchores:
    build: .
    restart: unless-stopped
    init: true
    stop_grace_period: 20s
    ports:
      - "${FAIRCHORES_LISTEN:-8000}:8000"
    volumes:
      - data:/data
    # Taken from the shell, or from a file .env beside this one. Set FAIRCHORES_URL: the site
    # knows only the container's own address, which no phone can open.
    environment:
      - FAIRCHORES_URL
      - FAIRCHORES_PROXY
      - FAIRCHORES_SIGNUP
      - FAIRCHORES_PUSH_HOSTS
      - FAIRCHORES_CHAT_HOSTS
      - FAIRCHORES_NTFY_URL
      - FAIRCHORES_NTFY_PUBLIC_URL
      - FAIRCHORES_NTFY_TOKEN
      - FAIRCHORES_OIDC_URL
      - FAIRCHORES_OIDC_CLIENT_ID
      - FAIRCHORES_OIDC_CLIENT_SECRET
      - FAIRCHORES_OIDC_NAME
      - DATABASE_URL
      - EMAIL_URL

volumes:
  data:
