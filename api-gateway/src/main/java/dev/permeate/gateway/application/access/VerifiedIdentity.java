package dev.permeate.gateway.application.access;

import dev.permeate.contracts.access.Grant;
import java.util.List;

/** Whom a credential stands for, and the roles that it gives just now. */
record VerifiedIdentity(String name, Caller.Source source, List<Grant> grants, Credential credential) {}
