package dev.permeate.gateway.rest.http;

/** The form that errors take on the paths of an API that is older than problem details. */
public interface ErrorEnvelope {
    boolean appliesTo(String path);

    Object error(HttpError error);
}
