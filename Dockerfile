# A service:            docker build --build-arg SERVICE=plc-poller -t permeate-plc-poller:0.1.0 .
# The permeate command: docker build --target tools -t permeate-tools:0.1.0 .

# Not Alpine: the console's bundler runs Deno, which needs glibc.
FROM eclipse-temurin:17-jdk-noble AS build
WORKDIR /source
COPY . .
RUN sh ./mvnw -B -ntp -Dquick -Dmaven.test.skip=true -pl '!system-tests' package

FROM eclipse-temurin:17-jre-noble AS runtime
# A new volume takes its owner from the folder that it is mounted on.
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 permeate \
    && useradd --uid 10001 --gid 10001 --home-dir /var/lib/permeate --no-create-home permeate \
    && install -d -o permeate -g permeate /var/lib/permeate/data /var/lib/permeate/secrets \
        /var/lib/permeate/monitoring /var/lib/permeate/poller /var/lib/permeate/opcua \
        /var/lib/permeate/key /var/lib/permeate/revisions
WORKDIR /var/lib/permeate
USER 10001:10001

FROM runtime AS tools
COPY --from=build /source/launcher/target/lib/ /source/launcher/target/launcher-*.jar \
    /source/contracts/target/contracts-*.jar /source/plc-simulator/target/plc-simulator-*.jar /opt/permeate/lib/
COPY --from=build /source/permeate /source/deploy/compose/permeate-setup /opt/permeate/bin/
ENV PATH=/opt/permeate/bin:$PATH
CMD ["permeate", "--help"]

FROM runtime AS service
ARG SERVICE
COPY --from=build /source/${SERVICE}/target/quarkus-app/ /opt/permeate/service/
ENV JDK_JAVA_OPTIONS="-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xms48m -XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError"
CMD ["java", "-jar", "/opt/permeate/service/quarkus-run.jar"]
