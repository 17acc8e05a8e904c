package org.invoicerelay.source;

import java.nio.file.Files;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.component.file.GenericFileEndpoint;
import org.apache.camel.component.file.remote.RemoteFileOperations;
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

    public SftpServer(SourceSettings.Sftp settings) {
        this.settings = settings;
    }

    @Override
    protected GenericFileEndpoint<SftpRemoteFile> buildFileEndpoint(
            String uri, String remaining, Map<String, Object> parameters) throws Exception {
        SftpEndpoint endpoint = (SftpEndpoint)
                super.buildFileEndpoint("sftp://source/" + settings.name() + "/" + remaining, remaining, parameters);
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
        server.setTimeout(30_000);
        server.setServerAliveInterval(15_000);
        server.setServerAliveCountMax(3);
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

    /** Signs in and lists the directory, for {@code doctor}. */
    String check() throws Exception {
        if (!Files.isReadable(settings.knownHosts())) {
            throw new Refusal("known-hosts " + settings.knownHosts() + " cannot be read");
        }
        try (CamelContext camel = new DefaultCamelContext()) {
            camel.addComponent("server", this);
            camel.start();
            return list(camel.getEndpoint("server:" + BATCHES, SftpEndpoint.class));
        }
    }

    private String list(SftpEndpoint endpoint) {
        RemoteFileOperations<SftpRemoteFile> operations = endpoint.createRemoteFileOperations();
        try {
            operations.connect(endpoint.getConfiguration(), null);
            operations.listFiles(settings.directory());
            return "the host key matches, and " + settings.directory() + " can be listed";
        } finally {
            operations.forceDisconnect();
        }
    }
}
