FROM python:3.12-slim

ENV PYTHONUNBUFFERED=1

COPY pyproject.toml requirements.lock README.md LICENSE /src/
COPY reliability /src/reliability
COPY workers /src/workers
COPY api /src/api
RUN pip install --no-cache-dir --constraint /src/requirements.lock "/src[formats,postgres]" \
    && rm -r /src \
    && useradd --create-home --uid 10001 gearlife

USER 10001
WORKDIR /home/gearlife
EXPOSE 8000
CMD ["gearlife", "api", "--host", "0.0.0.0", "--port", "8000"]
