package dev.permeate.gateway.rest.login;

import dev.permeate.gateway.application.access.Logins;
import dev.permeate.gateway.application.access.RequestSource;
import io.vertx.ext.web.RoutingContext;
import java.net.InetAddress;

/** A request as the access journal records it. The query is left out, since it may hold a secret. */
record HttpSource(RoutingContext context, Logins logins) implements RequestSource {
    @Override
    public InetAddress address() {
        return RemoteClient.of(context, logins).from();
    }

    @Override
    public String action() {
        return context.request().method().name();
    }

    @Override
    public String target() {
        return String.valueOf(context.request().path());
    }
}
