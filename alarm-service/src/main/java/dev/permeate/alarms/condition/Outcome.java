package dev.permeate.alarms.condition;

import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;

/** What the state machine makes of a stimulus. */
public sealed interface Outcome {

    /** Each one is an event in the journal. */
    record Changed(Condition condition, Change change) implements Outcome {}

    record Refused(ActionRefusal refusal) implements Outcome {}

    record Ignored() implements Outcome {}
}
