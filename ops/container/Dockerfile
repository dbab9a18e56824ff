# From the top of the repository: docker build -f ops/container/Dockerfile -t zoneferry .
FROM maven:3-eclipse-temurin-17 AS build
WORKDIR /source
COPY pom.xml ./
COPY conf conf
COPY zones zones
COPY src/main src/main
RUN mvn -B -q -Dquick package

FROM eclipse-temurin:17-jre
COPY --from=build /source/target/zoneferry.jar /opt/zoneferry/lib/
COPY ops/prepare.sh /opt/zoneferry/lib/
COPY ops/zoneferry /opt/zoneferry/bin/
COPY ops/container/zoneferry.yaml /etc/zoneferry/
ENV PATH=/opt/zoneferry/bin:$PATH
# The first run makes the start-up cache, which the server's user could not write.
RUN zoneferry --version && install -d -o 10053 -g 10053 /var/lib/zoneferry
USER 10053:10053
VOLUME /var/lib/zoneferry
EXPOSE 5353/udp 5353/tcp 8053/tcp
ENTRYPOINT ["zoneferry"]
CMD ["serve", "--config", "/etc/zoneferry/zoneferry.yaml"]
