FROM python:3.11.14-slim-trixie AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
WORKDIR /source
# The dependencies come first, so that a change of code does not fetch them again.
COPY requirements.lock ./
RUN python -m venv /opt/tadoru && /opt/tadoru/bin/pip install --require-hashes --requirement requirements.lock
COPY . ./
RUN /opt/tadoru/bin/pip install --no-deps .

FROM python:3.11.14-slim-trixie
# A fresh volume takes its owner from the folder that it covers.
RUN groupadd --gid 10001 tadoru \
    && useradd --uid 10001 --gid 10001 --create-home tadoru \
    && install -d -o tadoru -g tadoru /var/lib/tadoru
COPY --from=build /opt/tadoru /opt/tadoru
ENV PATH=/opt/tadoru/bin:$PATH PYTHONUNBUFFERED=1 TADORU_DATA=/var/lib/tadoru
# tadoru.toml is read from here, if the library mounts one.
WORKDIR /etc/tadoru
USER 10001:10001
EXPOSE 8000
CMD ["tadoru", "serve", "--host", "0.0.0.0", "--port", "8000"]
