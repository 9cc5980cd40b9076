package dev.permeate.gateway.rest.http;

import io.vertx.core.http.HttpHeaders;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveResourceInfo;
import org.jboss.resteasy.reactive.server.spi.ServerMessageBodyWriter;
import org.jboss.resteasy.reactive.server.spi.ServerRequestContext;

/** Writes the record that a resource returns with {@link ApiJson}, in one piece and with its length. */
@Provider
@Produces(ApiJson.MEDIA_TYPE)
public final class RecordWriter implements ServerMessageBodyWriter<Record> {
    @Override
    public boolean isWriteable(Class<?> type, Type generic, ResteasyReactiveResourceInfo target, MediaType media) {
        return type.isRecord();
    }

    @Override
    public boolean isWriteable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
        return type.isRecord();
    }

    @Override
    public void writeResponse(Record reply, Type generic, ServerRequestContext context) {
        context.serverResponse()
                .setResponseHeader(HttpHeaders.CONTENT_TYPE, ApiJson.MEDIA_TYPE)
                .end(ApiJson.write(reply));
    }

    @Override
    public void writeTo(
            Record reply,
            Class<?> type,
            Type generic,
            Annotation[] annotations,
            MediaType media,
            MultivaluedMap<String, Object> headers,
            OutputStream out)
            throws IOException {
        out.write(ApiJson.write(reply));
    }
}
