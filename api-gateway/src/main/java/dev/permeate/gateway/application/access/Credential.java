package dev.permeate.gateway.application.access;

import java.net.InetAddress;

/** What a request offers as proof of who sent it. None of them prints its secret. */
public sealed interface Credential {
    /** @param urgent it came with a request that may be a stop */
    record Password(String name, String password, InetAddress from, boolean urgent) implements Credential {
        @Override
        public String toString() {
            return "a password";
        }
    }

    record Bearer(String token) implements Credential {
        @Override
        public String toString() {
            return "a token";
        }
    }

    /** @param host the name that the request called the gateway by, which the token is bound to */
    record SessionToken(String value, String host) implements Credential {
        @Override
        public String toString() {
            return "a session token";
        }
    }

    record Address(InetAddress from, String host) implements Credential {}
}
