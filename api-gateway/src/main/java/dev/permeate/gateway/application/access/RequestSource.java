package dev.permeate.gateway.application.access;

import dev.permeate.contracts.access.Network;
import java.net.InetAddress;

/** Where a request came from and what it asked for, in its door's own words. The access journal records these. */
public interface RequestSource {
    /** For a client whose address cannot be told. No trusted network is taken to hold it. */
    InetAddress UNKNOWN_ADDRESS = Network.parse("0.0.0.0").base();

    InetAddress address();

    /** The kind of request, such as a method's name. */
    String action();

    /** What it was aimed at, such as a path. It must not hold a secret. */
    String target();
}
