# TWIN_DATABASE_PASSWORD=... docker compose -f deploy/compose.yaml up
name: twin

x-silo: &silo
  build: { context: .., dockerfile: deploy/Dockerfile }
  # A silo that has been voted out ends itself, and rejoins by being started again.
  restart: unless-stopped
  stop_grace_period: 60s
  depends_on:
    database: { condition: service_healthy }
  entrypoint: [sh, -c, 'Cluster__Address=$$(hostname -i) exec /app/twin "$$@"', twin]
  command: [serve, --data, /data, --urls, "http://0.0.0.0:5080"]
  environment:
    Cluster__Postgres: Host=database;Database=twin;Username=twin;Password=${TWIN_DATABASE_PASSWORD:?set TWIN_DATABASE_PASSWORD}
  volumes: [settings:/data]

services:
  database:
    image: postgres:17
    restart: unless-stopped
    command: [-c, max_connections=300]
    environment:
      POSTGRES_USER: twin
      POSTGRES_PASSWORD: ${TWIN_DATABASE_PASSWORD:?set TWIN_DATABASE_PASSWORD}
    healthcheck: { test: [CMD, pg_isready, -h, 127.0.0.1, -U, twin], interval: 2s, retries: 60 }
    volumes: [database:/var/lib/postgresql/data]
  silo1: { <<: *silo, ports: ["127.0.0.1:5081:5080"] }
  silo2: { <<: *silo, ports: ["127.0.0.1:5082:5080"] }
  silo3: { <<: *silo, ports: ["127.0.0.1:5083:5080"] }

volumes:
  database:
  settings:
