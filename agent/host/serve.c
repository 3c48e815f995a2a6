#include "agent/host/serve.h"

#include "agent/host/say.h"

enum { HELLO_INTERVAL_MS = 1000, GO_ON = -1 };

static void send_hello(const Service *service, Uplink *uplink) {
    Beepgrid__FromAgent message = BEEPGRID__FROM_AGENT__INIT;
    message.message_case = BEEPGRID__FROM_AGENT__MESSAGE_HELLO;
    message.hello = service->hello;
    uplink_send(uplink, &message);
}

/* Without a Farewell the coordinator takes the agent for lost, and replaces it. */
static int resign(const Service *service, Uplink *uplink, const char *trouble) {
    if (!service->quiet) say("%s", *trouble ? trouble : "cannot start nodes any more");
    if (!*trouble) return AGENT_FAILED;
    Beepgrid__Farewell farewell = BEEPGRID__FAREWELL__INIT;
    farewell.error = (char *)trouble;
    Beepgrid__FromAgent message = BEEPGRID__FROM_AGENT__INIT;
    message.message_case = BEEPGRID__FROM_AGENT__MESSAGE_FAREWELL;
    message.farewell = &farewell;
    uplink_send(uplink, &message);
    return AGENT_FAILED;
}

static int on_welcome(const Service *service, Uplink *uplink, Host *host,
                      const Beepgrid__Welcome *welcome) {
    if (host->runner && host->epoch == welcome->epoch) return GO_ON;
    if (!service->quiet)
        say("%s %s to run %s", host->runner ? "rejoined" : "joined", service->endpoint,
            welcome->algorithm);
    host_close(host);
    return host_open(host, welcome, service->repertoire, service->zygote)
               ? GO_ON
               : resign(service, uplink, host->trouble);
}

static int on_step(const Service *service, Uplink *uplink, Host *host, const Beepgrid__Step *step) {
    Beepgrid__Reply reply;
    if (!host->runner) return GO_ON;
    if (!host_step(host, step, &reply)) return resign(service, uplink, host->trouble);
    Beepgrid__FromAgent message = BEEPGRID__FROM_AGENT__INIT;
    message.message_case = BEEPGRID__FROM_AGENT__MESSAGE_REPLY;
    message.reply = &reply;
    if (reply.sequence) uplink_send(uplink, &message);
    return GO_ON;
}

static int on_farewell(const Service *service, const Beepgrid__Farewell *farewell) {
    if (!service->quiet && *farewell->error)
        say("sent away: %s", farewell->error);
    else if (!service->quiet)
        say("the run is over");
    return *farewell->error ? AGENT_FAILED : EXIT_SUCCESS;
}

static int handle(const Service *service, Uplink *uplink, Host *host,
                  const Beepgrid__ToAgent *message) {
    switch (message->message_case) {
    case BEEPGRID__TO_AGENT__MESSAGE_WELCOME:
        return on_welcome(service, uplink, host, message->welcome);
    case BEEPGRID__TO_AGENT__MESSAGE_STEP: return on_step(service, uplink, host, message->step);
    case BEEPGRID__TO_AGENT__MESSAGE_FAREWELL: return on_farewell(service, message->farewell);
    default: return GO_ON;
    }
}

int serve(const Service *service, Uplink *uplink) {
    Host host = {0};
    int code = GO_ON;
    unsigned unanswered = 0;
    if (!service->quiet) say("waiting for the coordinator at %s", service->endpoint);
    send_hello(service, uplink);
    for (int64_t idle_since = zclock_mono(); code == GO_ON;) {
        Beepgrid__ToAgent *message = uplink_receive(uplink, HELLO_INTERVAL_MS);
        if (message) {
            code = handle(service, uplink, &host, message);
            beepgrid__to_agent__free_unpacked(message, NULL);
            unanswered = 0;
        } else if (zclock_mono() - idle_since < HELLO_INTERVAL_MS) {
            continue;
        } else if (host.runner && ++unanswered == service->patience_seconds) {
            say("nothing from %s for %u seconds; giving up", service->endpoint, unanswered);
            code = AGENT_FAILED;
        } else {
            send_hello(service, uplink);
        }
        idle_since = zclock_mono();
    }
    host_close(&host);
    return code;
}
