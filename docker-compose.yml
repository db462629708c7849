# A lab on PostgreSQL and Redis. It needs three values in a file named .env beside this one: see docs/running.md.

x-etalon: &etalon
  build: .
  restart: unless-stopped
  init: true
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    DATABASE_URL: postgresql://etalon:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/etalon
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    ETALON_URL: ${ETALON_URL:?set it in .env to the address that people type}
    ETALON_HOSTS: ${ETALON_HOSTS:-}
    ETALON_TLS: ${ETALON_TLS:-}
    ETALON_SMTP_URL: ${ETALON_SMTP_URL:-}
    ETALON_MAIL_FROM: ${ETALON_MAIL_FROM:-}
    ETALON_LOG: ${ETALON_LOG:-}
    ETALON_PROXIES: ${ETALON_PROXIES:-}
    ETALON_PATIENCE: ${ETALON_PATIENCE:-}
    ETALON_SECRET_KEY: ${ETALON_SECRET_KEY:-}
    ETALON_KEYS: ${ETALON_KEYS:-}
    ETALON_STAFF_RATE: ${ETALON_STAFF_RATE:-}
    ETALON_CUSTOMER_RATE: ${ETALON_CUSTOMER_RATE:-}
    ETALON_VISITOR_RATE: ${ETALON_VISITOR_RATE:-}
    ETALON_STAFF_SECONDS: ${ETALON_STAFF_SECONDS:-}
    ETALON_CUSTOMER_SECONDS: ${ETALON_CUSTOMER_SECONDS:-}
    ETALON_VISITOR_SECONDS: ${ETALON_VISITOR_SECONDS:-}
    SSL_CERT_FILE: ${SSL_CERT_FILE:-}
  volumes:
    - keys:/var/lib/etalon
    - backups:/var/backups/etalon
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  migrate:
    <<: *etalon
    command: [etalon, migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *etalon
    command: [etalon, web, --host, 0.0.0.0, --port, "8000"]
    # Only this machine can reach it. Others come through the proxy that speaks TLS.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=8)"]
      interval: 15s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *etalon
    command: [etalon, worker]
    deploy: {replicas: 2}
    healthcheck:
      test: [CMD, etalon, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 60s

  schedule:
    <<: *etalon
    command: [etalon, schedule]
    healthcheck:
      test: [CMD, etalon, schedule, --check]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: etalon
      POSTGRES_DB: etalon
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new database listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, etalon]
      interval: 5s
      retries: 24

  # It keeps nothing: the state of all work is in the database.
  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    user: redis
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

volumes:
  database:
  keys:
  backups:
