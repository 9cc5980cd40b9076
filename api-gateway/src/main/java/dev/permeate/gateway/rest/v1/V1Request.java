package dev.permeate.gateway.rest.v1;

import dev.permeate.gateway.application.access.Caller;
import io.vertx.ext.web.RoutingContext;

/** A v1 request for a watermaker. */
record V1Request(RoutingContext context, V1Path path, Caller caller, String unit) {}
