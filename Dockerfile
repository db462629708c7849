FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/*

COPY . /usr/src/etalon
RUN pip install --no-cache-dir --constraint /usr/src/etalon/constraints.txt "/usr/src/etalon[postgresql]"

# A new volume takes its owner and mode from the folder that it is mounted over.
RUN useradd --uid 10001 --create-home etalon \
    && install --directory --owner etalon --group etalon --mode 700 /var/lib/etalon /var/backups/etalon
USER etalon
WORKDIR /var/backups/etalon
ENV ETALON_HOME=/var/lib/etalon PYTHONUNBUFFERED=1
VOLUME /var/lib/etalon

EXPOSE 8000
CMD ["etalon", "serve", "--host", "0.0.0.0"]
