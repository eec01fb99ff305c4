# Any image with Python 3.11 or later as python3, with venv, and with glibc.
ARG BASE=python:3.12-slim
FROM ${BASE}

COPY . /tmp/source
RUN python3 -m venv /opt/fairchores \
    && /opt/fairchores/bin/pip install --no-cache-dir "/tmp/source[postgres]" \
    && rm -rf /tmp/source \
    && groupadd --gid 10001 fairchores \
    && useradd --uid 10001 --gid 10001 --no-create-home --home-dir /data fairchores \
    && install -d -o fairchores -g fairchores -m 700 /data

ENV PATH=/opt/fairchores/bin:$PATH FAIRCHORES_DATA_DIR=/data
USER 10001:10001
VOLUME /data
EXPOSE 8000
# http.client, as urllib would go through any proxy that the environment names.
HEALTHCHECK --start-period=60s --timeout=10s CMD ["python3", "-c", "import http.client, sys; c = http.client.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]
ENTRYPOINT ["fairchores"]
CMD ["serve", "--host", "0.0.0.0"]
