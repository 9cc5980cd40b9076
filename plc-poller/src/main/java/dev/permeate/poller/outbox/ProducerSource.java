package dev.permeate.poller.outbox;

import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/** Supplies the producer that the outbox sends with. Neither method blocks. */
interface ProducerSource {
    /** Null until Kafka has answered, and while the producer is being replaced because the clock was set back. */
    @Nullable
    Producer<String, byte[]> producer();

    /** Throws the producer away with all that it holds, so that nothing from it turns up late, and gets another. */
    void reset();
}
