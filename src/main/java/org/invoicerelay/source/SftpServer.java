package org.invoicerelay.source;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.component.file.GenericFileEndpoint;
import org.apache.camel.component.file.remote.SftpComponent;
import org.apache.camel.component.file.remote.SftpConfiguration;
import org.apache.camel.component.file.remote.SftpEndpoint;
import org.apache.camel.component.file.remote.SftpRemoteFile;
import org.apache.camel.impl.DefaultCamelContext;
import org.invoicerelay.support.Refusal;

/** camel-ftp for one server, with the endpoints {@code batches} and {@code results}. Host keys are always checked. */
public final class SftpServer extends SftpComponent {
    private static final String BATCHES = "batches";

    private final SourceSettings.Sftp settings;

    private final SftpSource source;

    SftpServer(SourceSettings.Sftp settings, SftpSource source) {
        this.settings = settings;
        this.source = source;
    }

    @Override
    protected GenericFileEndpoint<SftpRemoteFile> buildFileEndpoint(
            String uri, String remaining, Map<String, Object> parameters) throws Exception {
        SftpEndpoint usual = (SftpEndpoint)
                super.buildFileEndpoint("sftp://source/" + settings.name() + "/" + remaining, remaining, parameters);
        SftpEndpoint endpoint = !remaining.equals(BATCHES)
                ? usual
                : new SftpEndpoint(usual.getEndpointUri(), this, usual.getConfiguration()) {
                    @Override
                    public SftpConnection createRemoteFileOperations() {
                        SftpConnection connection =
                                new SftpConnection(source::watchTakenFiles, source::handleException);
                        connection.setEndpoint(this);
                        return connection;
                    }
                };
        endpoint.setOnCompletionExceptionHandler(source);
        endpoint.setMaximumReconnectAttempts(0);
        endpoint.setDisconnect(true);
        SftpConfiguration server = endpoint.getConfiguration();
        server.setHost(settings.host());
        server.setPort(settings.port());
        server.setUsername(settings.username());
        server.setDirectory(remaining.equals(BATCHES) ? settings.directory() : settings.resultsDirectory());
        server.setStepwise(false);
        server.setStreamDownload(true);
        server.setThrowExceptionOnConnectFailed(true);
        int timeout = Math.toIntExact(settings.timeout().toMillis());
        server.setConnectTimeout(timeout);
        server.setTimeout(timeout);
        server.setSoTimeout(timeout);
        // No keep-alives: sshd would answer them for ever on behalf of a file system that hangs.
        server.setServerAliveCountMax(0);
        server.setPreferredAuthentications("publickey,password,keyboard-interactive");
        if (settings.password().isGiven()) {
            server.setPassword(settings.password().reveal());
        }
        if (settings.privateKey() != null) {
            server.setPrivateKeyFile(settings.privateKey().toString());
        }
        if (settings.passphrase().isGiven()) {
            server.setPrivateKeyPassphrase(settings.passphrase().reveal());
        }
        if (settings.doneFile() && remaining.equals(BATCHES)) {
            endpoint.setDoneFileName("${file:name}.done");
        }
        return endpoint;
    }

    /** Runs after a route's own options are set, so that none of them can turn the check off. */
    @Override
    protected void afterPropertiesSet(GenericFileEndpoint<SftpRemoteFile> endpoint) {
        SftpConfiguration server = ((SftpEndpoint) endpoint).getConfiguration();
        server.setStrictHostKeyChecking("yes");
        server.setUseUserKnownHostsFile(false);
        server.setKnownHostsFile(settings.knownHosts().toString());
    }

    /** Signs in, lists and writes, for {@code doctor}. */
    String check() throws Exception {
        if (!Files.isReadable(settings.knownHosts())) {
            throw new Refusal("known-hosts " + settings.knownHosts() + " cannot be read");
        }
        try (CamelContext camel = new DefaultCamelContext()) {
            camel.addComponent("server", this);
            camel.start();
            return tryOut(camel.getEndpoint("server:" + BATCHES, SftpEndpoint.class));
        }
    }

    private String tryOut(SftpEndpoint endpoint) throws IOException {
        SftpConnection operations = (SftpConnection) endpoint.createRemoteFileOperations();
        try {
            operations.connect(endpoint.getConfiguration(), null);
            operations.tryListing(settings.directory());
            // Moving a file aside takes the same rights.
            for (String folder :
                    List.of(settings.directory(), settings.directory() + "/processed", settings.resultsDirectory())) {
                operations.tryWriting(folder);
            }
            return "the host key matches, " + settings.directory()
                    + " can be listed, files can be moved aside, and results can be written";
        } finally {
            operations.forceDisconnect();
        }
    }
}
