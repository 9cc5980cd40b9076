package dev.permeate.gateway.application.access;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.certificate.ClientCertificate;
import dev.permeate.contracts.certificate.TrustFolder;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.settings.OpcUaSettings;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.List;
import org.jboss.logging.Logger;

/** Decides which OPC UA clients may open a connection, and lets an admin change that. */
@Singleton
public final class ClientCertificates {
    private static final Logger LOG = Logger.getLogger(ClientCertificates.class);

    private final Guard guard;
    private final AccessJournal journal;
    private final OpcUaSettings settings;
    private final TrustFolder folder;

    ClientCertificates(Guard guard, AccessJournal journal, OpcUaSettings settings) {
        this.guard = guard;
        this.journal = journal;
        this.settings = settings;
        this.folder = new TrustFolder(settings.folder());
    }

    /** A folder that cannot be read lets nobody in. */
    public boolean trusts(X509Certificate certificate) {
        try {
            return folder.trusts(certificate);
        } catch (IOException e) {
            return false;
        }
    }

    /** Keeps a certificate for an admin to trust. Clients try again every few seconds, so only the first is journalled. */
    public void reject(X509Certificate certificate, RequestSource from) {
        try {
            folder.reject(certificate)
                    .ifPresent(kept -> journal.refused(
                            from,
                            AccessJournal.ANONYMOUS,
                            "",
                            new Refusal.Unauthenticated(
                                    "certificate_untrusted",
                                    "The certificate " + kept.thumbprint() + " is not trusted: " + kept.subject())));
        } catch (IOException e) {
            LOG.warnf("A refused certificate cannot be kept in %s: %s", settings.folder(), e);
        }
    }

    public List<ClientCertificate> list(Caller caller) {
        guard.requireEverywhere(caller, Role.ADMIN);
        try {
            return settings.port().isEmpty() ? List.of() : folder.list();
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    public ClientCertificate setTrusted(Caller caller, String thumbprint, boolean trusted) {
        guard.admitAdmin(caller, Rate.WRITE);
        try {
            ClientCertificate changed = folder.setTrusted(thumbprint, trusted)
                    .orElseThrow(() -> new Refusal.NotFound(
                                    "unknown_certificate", "This gateway has seen no certificate with that thumbprint")
                            .exception());
            journal.changed(
                    caller, (trusted ? "trusted" : "distrusted") + " the OPC UA certificate " + changed.thumbprint());
            return changed;
        } catch (IllegalArgumentException e) {
            throw RefusedException.badRequest(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    private static RefusedException unusable(IOException cause) {
        return new Refusal.Unavailable("folder_unusable", "The certificates' folder cannot be used: " + cause)
                .exception();
    }
}
