package dev.permeate.systemtests.drill;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Event;
import dev.permeate.systemtests.drill.judge.Span;
import dev.permeate.systemtests.drill.judge.UnattendedLog.Entry;
import dev.permeate.systemtests.drill.judge.UnattendedLog.Raised;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the journal says of one unit's automatic commands and of its alarms. */
record JournalExtract(List<Entry> commands, List<Raised> alarms) {
    static JournalExtract of(String unit, List<Event> events, Instant end) {
        List<Entry> commands = new ArrayList<>();
        List<Raised> alarms = new ArrayList<>();
        Map<String, Instant> active = new HashMap<>();
        Set<String> seen = new HashSet<>();
        for (Event event : events) {
            JsonNode details = event.details();
            if (!event.unit().equals(unit) || details.path("historical").asBoolean() || !seen.add(event.id())) {
                continue;
            }
            if (event.kind() == Event.Kind.COMMAND
                    && (event.user().equals(Event.SYSTEM) || details.hasNonNull("cause"))) {
                commands.add(new Entry(
                        event.time(),
                        details.path("command_id").asText(),
                        details.path("name").asText(),
                        details.path("outcome").asText(),
                        details.path("cause").textValue(),
                        details.path("reason").asText("")));
            } else if (event.kind() == Event.Kind.ALARM) {
                String alarm = details.path("alarm").asText();
                if (details.path("state").path("active").asBoolean()) {
                    active.putIfAbsent(alarm, event.time());
                } else if (active.containsKey(alarm)) {
                    alarms.add(new Raised(alarm, new Span(active.remove(alarm), event.time())));
                }
            }
        }
        active.forEach((alarm, since) -> alarms.add(new Raised(alarm, new Span(since, end))));
        return new JournalExtract(commands, alarms);
    }
}
