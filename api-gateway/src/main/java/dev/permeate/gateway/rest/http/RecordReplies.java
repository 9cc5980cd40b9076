package dev.permeate.gateway.rest.http;

import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** Sends the record that a resource returns as {@link ApiJson} writes it, in one piece and with its length. */
public final class RecordReplies {
    /** Every reply is JSON whatever the client says it accepts. Quarkus would otherwise answer 406, even to a stop. */
    @ServerRequestFilter(preMatching = true)
    public void ignoreAccept(RoutingContext context) {
        context.request().headers().remove(HttpHeaders.ACCEPT);
    }

    @ServerResponseFilter
    public void write(ContainerResponseContext response) {
        if (response.getEntity() instanceof Record reply) {
            response.setEntity(ApiJson.write(reply));
            response.getHeaders().putSingle("Content-Type", ApiJson.MEDIA_TYPE);
        }
    }
}
