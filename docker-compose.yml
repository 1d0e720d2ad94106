# The portal with its worker, scheduler, Elasticsearch and Redis. See docs/operations.md.
# Passwords come from a file .env beside this one; other settings from library/tadoru.toml.
name: tadoru

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local # rotates its files

x-health: &health
  interval: 10s
  timeout: 10s
  retries: 3
  start_period: 2m

x-tadoru: &tadoru
  <<: *service
  build: .
  init: true
  cap_drop: [ALL]
  environment:
    TADORU_DATA: /var/lib/tadoru
    TADORU_ELASTICSEARCH_URL: http://elasticsearch:9200
    TADORU_ELASTICSEARCH_USER: elastic
    TADORU_ELASTICSEARCH_PASSWORD: ${ELASTIC_PASSWORD:?Set ELASTIC_PASSWORD in .env}
    TADORU_REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379/0
    TADORU_STAFF_TOKEN: ${TADORU_STAFF_TOKEN:-}
    TADORU_PUBLIC_URL: ${TADORU_PUBLIC_URL:-}
    TADORU_TRUSTED_PROXIES: ${TADORU_TRUSTED_PROXIES:-}
    TADORU_RATE_LIMIT: ${TADORU_RATE_LIMIT-600/minute}
    TADORU_WRONG_TOKEN_LIMIT: ${TADORU_WRONG_TOKEN_LIMIT-10/hour}
    TADORU_LOG_FORMAT: json
    TADORU_LOG_LEVEL: info
  volumes:
    - data:/var/lib/tadoru
    - ./library:/etc/tadoru:ro
  networks: [default, services]
  depends_on:
    elasticsearch:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  portal:
    <<: *tadoru
    command: [tadoru, serve, --host, 0.0.0.0, --port, "8000"]
    ports: ["${PUBLISH:-127.0.0.1:8000}:8000"]
    healthcheck:
      <<: *health
      test:
        - CMD
        - python
        - -c
        - >-
          import http.client, sys; portal = http.client.HTTPConnection("127.0.0.1:8000");
          portal.request("GET", "/health"); sys.exit(portal.getresponse().status != 200)

  worker:
    <<: *tadoru
    command: [tadoru, worker]
    # It finishes the job in hand. One that is killed all the same is taken up again at the next start.
    stop_grace_period: 5m
    healthcheck:
      <<: *health
      interval: 30s
      test: [CMD, tadoru, worker, --check]

  scheduler:
    <<: *tadoru
    command: [tadoru, scheduler]
    healthcheck:
      <<: *health
      interval: 30s
      test: [CMD, tadoru, scheduler, --check]

  elasticsearch:
    <<: *service
    image: docker.elastic.co/elasticsearch/elasticsearch:9.5.3
    environment:
      discovery.type: single-node
      xpack.security.enabled: "true"
      xpack.security.http.ssl.enabled: "false" # its network has no way out
      ELASTIC_PASSWORD: ${ELASTIC_PASSWORD:?Set ELASTIC_PASSWORD in .env}
      ES_JAVA_OPTS: -Xms${ELASTICSEARCH_HEAP:-1g} -Xmx${ELASTICSEARCH_HEAP:-1g}
    volumes: ["elasticsearch:/usr/share/elasticsearch/data"]
    networks: [services]
    healthcheck:
      <<: *health
      test:
        - CMD-SHELL
        - >-
          curl --silent --fail --noproxy '*' --user "elastic:$$ELASTIC_PASSWORD"
          'http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s'

  redis:
    <<: *service
    image: redis:8.10.2-alpine
    command:
      - redis-server
      - --port
      - "6379"
      - --appendonly
      - "yes"
      - --requirepass
      - ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    volumes: ["redis:/data"]
    networks: [services]
    healthcheck:
      <<: *health
      test: [CMD, redis-cli, -e, -p, "6379", ping]

volumes:
  data:
  elasticsearch:
  redis:

networks:
  default:
  services:
    internal: true
