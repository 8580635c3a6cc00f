# Copy .env.example to .env and fill it in first. See docs/operations.md.
services:
  server:
    build: .
    env_file: .env
    environment:
      PORT: '3000'
      DATABASE_URL: postgres://bulc:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}@database/bulc
    ports:
      # Loopback only: a proxy on this host ends TLS in front of it.
      - 127.0.0.1:3000:3000
    depends_on:
      database:
        condition: service_healthy
    stop_grace_period: 30s
    restart: unless-stopped

  database:
    image: postgres:16
    environment:
      POSTGRES_USER: bulc
      POSTGRES_DB: bulc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U bulc -d bulc
      interval: 5s
      retries: 20
    restart: unless-stopped

volumes:
  database:
