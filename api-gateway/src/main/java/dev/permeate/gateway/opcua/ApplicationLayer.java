package dev.permeate.gateway.opcua;

import dev.permeate.gateway.application.access.ClientCertificates;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Logins;
import dev.permeate.gateway.application.alarm.Alarms;
import dev.permeate.gateway.application.command.Commands;
import dev.permeate.gateway.application.command.TagWrites;
import dev.permeate.gateway.application.history.History;
import dev.permeate.gateway.application.input.Inputs;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.subscription.Subscriptions;
import dev.permeate.gateway.application.system.Redundancy;
import jakarta.inject.Singleton;
import java.time.Clock;

/** The entry points of the application layer that this door uses. */
@Singleton
record ApplicationLayer(
        Logins logins,
        Guard guard,
        ClientCertificates certificates,
        Units units,
        Subscriptions subscriptions,
        Commands commands,
        TagWrites tags,
        Inputs inputs,
        Alarms alarms,
        History history,
        Redundancy redundancy,
        Clock clock) {}
