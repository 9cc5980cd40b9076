package dev.permeate.gateway.application.fleet;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.contracts.revision.FleetText;
import java.util.List;

/**
 * The fleet as a caller wants it. It has loaded without faults.
 *
 * @param summary one sentence, for the list of revisions and the journal
 * @param unit whose journal it goes in; empty for the fleet's
 * @param parameters those that were tuned
 */
record Proposal(
        FleetDocument document,
        Fleet fleet,
        String summary,
        String unit,
        List<EventDetails.ParameterChange> parameters,
        List<String> warnings) {
    /** @throws InvalidFileException with every fault */
    static Proposal of(FleetDocument document, String summary) {
        return new Proposal(document, new FleetText(document).load(), summary, "", List.of(), List.of());
    }

    Proposal about(String id) {
        return new Proposal(document, fleet, summary, id, parameters, warnings);
    }

    Proposal warning(List<Fault> faults) {
        return new Proposal(
                document,
                fleet,
                summary,
                unit,
                parameters,
                faults.stream().map(Fault::toString).toList());
    }
}
