package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Replies;
import org.invoicerelay.support.Bundle;

/** Every request that a provider's cases and its sample put on the wire, with the stand-in's reply. */
record Transcript(List<Turn> turns) {
    record Turn(Incoming request, Answer reply) {}

    static Transcript of(Rig rig, String type, String moreSettings) {
        List<Turn> turns = new CopyOnWriteArrayList<>();
        rig.sandbox.serve("recorded", http -> {
            Incoming request =
                    Incoming.of(http, new String(http.getRequestBody().readAllBytes(), UTF_8));
            Answer reply = rig.sandbox.answer(type, request).orElseThrow();
            turns.add(new Turn(request, reply));
            Replies.send(http, reply);
        });
        String address = "base-url: http://127.0.0.1:" + rig.sandbox.port() + "/";
        rig.editSettings(address + type, address + "recorded");
        new Cases(type).playAll(rig);
        rig.editSettings("    " + type + ":\n", "    " + type + ":\n" + moreSettings.indent(6));
        rig.send(new Bundle(rig.home).read("sample-data/" + type + ".csv")).exits(0);
        rig.send(Workload.csv(1, type)
                        .replace(
                                Workload.customerIdAt(type),
                                Workload.customerIdAt(type).replace("22", "23")))
                .exits(1);
        rig.run("sync", type).exits(0);
        return new Transcript(turns);
    }
}
