# PostgreSQL, a front end on 127.0.0.1:8080 and two workers. See docs/deploying.md.
name: cleave

x-daemon: &daemon
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  depends_on:
    postgres:
      condition: service_healthy

x-settings: &settings
  CLEAVE_DB: postgresql://cleave@postgres/cleave
  # libpq reads this itself, so the password needs no escaping for a URL.
  PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: cleave
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - jobs:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new volume answers only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, cleave]
      interval: 2s
      retries: 30

  front:
    <<: *daemon
    environment:
      <<: *settings
      CLEAVE_WORKERS: "0"
      CLEAVE_NO_AUTH: "true"
    ports:
      - 127.0.0.1:8080:8080

  worker:
    <<: *daemon
    environment:
      <<: *settings
      CLEAVE_WORKERS: "2"
      # Only its own health check talks to a worker.
      CLEAVE_LISTEN: 127.0.0.1:8080
    deploy:
      replicas: 2

volumes:
  jobs:
