FROM python:3.11-slim AS build
WORKDIR /src

# The dependencies come first, so that a change of the code reuses their layer.
COPY requirements/build.txt requirements/runtime.txt requirements/
RUN python -m venv /opt/build \
 && /opt/build/bin/pip install --no-cache-dir --no-deps --require-hashes -r requirements/build.txt \
 && python -m venv /opt/ontolens \
 && /opt/ontolens/bin/pip install --no-cache-dir --no-deps --require-hashes -r requirements/runtime.txt

COPY . .
RUN /opt/build/bin/hatchling build --target wheel \
 && /opt/ontolens/bin/pip install --no-cache-dir --no-deps --no-index dist/*.whl


FROM python:3.11-slim
RUN useradd --uid 10001 --user-group --create-home ontolens \
 && install -d -o ontolens -g ontolens /data
COPY --from=build /opt/ontolens /opt/ontolens

ENV PATH=/opt/ontolens/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    ONTOLENS_DATA=/data
USER 10001:10001
WORKDIR /home/ontolens
VOLUME /data
EXPOSE 8000

# http.client, unlike urllib, ignores the proxy variables that a container may be given.
HEALTHCHECK --interval=30s --timeout=5s --start-period=90s \
    CMD ["python", "-c", "import http.client as h, sys; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]

ENTRYPOINT ["ontolens"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
