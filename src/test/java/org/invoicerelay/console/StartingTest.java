package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Set;
import java.util.TreeSet;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;

@StandIns("byl")
class StartingTest extends RigTest {
    @Test
    void whileServeStartsTheApiAsksToComeAgainAndThenWorks() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        HttpRequest submit = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/api/batches"))
                .header("Authorization", "Bearer " + Rig.TOKEN)
                .header("Content-Type", "text/csv")
                .POST(HttpRequest.BodyPublishers.ofString(Workload.csv(1, "byl")))
                .build();
        HttpClient client = HttpClient.newHttpClient();
        Set<String> answers = new TreeSet<>();

        rig.start("serve", "--port", Integer.toString(port));
        await().atMost(Rig.PATIENCE)
                .pollInterval(Duration.ofMillis(5))
                .ignoreException(ConnectException.class)
                .until(() -> {
                    HttpResponse<String> reply = client.send(submit, HttpResponse.BodyHandlers.ofString());
                    answers.add(reply.statusCode()
                            + reply.headers()
                                    .firstValue("Retry-After")
                                    .map(" after "::concat)
                                    .orElse(""));
                    return reply.statusCode() == 202;
                });

        assertThat(answers).isSubsetOf("202", "503 after 1");
    }

    @Test
    void noRequestGetsThroughBeforeTheApplicationIsReady() throws Exception {
        Readiness readiness = new Readiness();
        MockHttpServletResponse early = new MockHttpServletResponse();
        MockFilterChain chain = new MockFilterChain();

        readiness.doFilter(new MockHttpServletRequest(), early, chain);

        assertThat(early.getStatus()).isEqualTo(503);
        assertThat(early.getHeader("Retry-After")).isEqualTo("1");
        assertThat(chain.getRequest()).isNull();
    }
}
