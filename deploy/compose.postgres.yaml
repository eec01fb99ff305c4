# Adds PostgreSQL. See docs/hosting.md for the two lines that it needs in .env.
services:
  fairchores:
    environment:
      - DATABASE_URL=postgres://chores@database/chores
      - PGPASSWORD=${POSTGRES_PASSWORD:?Choose a password for the database}
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      - POSTGRES_USER=chores
      - POSTGRES_PASSWORD=${POSTGRES_PASSWORD:?Choose a password for the database}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the server does not open until it has been set up.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "chores"]
      interval: 5s
      retries: 12

volumes:
  database:
