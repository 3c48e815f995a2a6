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

/* Counted in waits of a second, so that an agent that was suspended does not blame the network. */
typedef struct {
    unsigned unanswered;
    unsigned rebuffed; /* in which the other end hung up on every handshake */
} Silence;

static int on_silence(const Service *service, Uplink *uplink, const Host *host, Silence *silence) {
    unsigned limit = host->runner ? service->patience_seconds : service->wait_seconds;
    if (++silence->unanswered == limit) {
        say("nothing from %s for %u s (%s); giving up", service->endpoint, limit,
            host->runner ? "--patience" : "--wait");
        return AGENT_FAILED;
    }
    silence->rebuffed = uplink_state(uplink) == LINK_REBUFFED ? silence->rebuffed + 1 : 0;
    if (silence->rebuffed && silence->rebuffed == service->patience_seconds) {
        say("no handshake with %s succeeded in %u s (--patience); giving up", service->endpoint,
            silence->rebuffed);
        return AGENT_FAILED;
    }
    if (uplink_state(uplink) == LINK_UP) send_hello(service, uplink);
    return GO_ON;
}

/* A Hello on each new connection tells the agent at once whether it was given up meanwhile. */
static int on_link(const Service *service, Uplink *uplink, const Host *host) {
    LinkState state = uplink_state(uplink);
    if (state == LINK_UP) send_hello(service, uplink);
    if (state == LINK_DOWN && host->runner && !service->quiet)
        say("lost the connection to %s; trying again", service->endpoint);
    return state == LINK_REFUSED ? AGENT_FAILED : GO_ON;
}

int serve(const Service *service, Uplink *uplink) {
    Host host = {0};
    Silence silence = {0};
    LinkState link = LINK_DOWN;
    int code = GO_ON;
    if (!service->quiet) say("waiting for the coordinator at %s", service->endpoint);
    for (int64_t idle_since = zclock_mono(); code == GO_ON;) {
        if (link != uplink_state(uplink)) {
            link = uplink_state(uplink);
            code = on_link(service, uplink, &host);
            continue;
        }
        int64_t left = idle_since + HELLO_INTERVAL_MS - zclock_mono();
        Beepgrid__ToAgent *message = uplink_receive(uplink, left > 0 ? (int)left : 0);
        if (message) {
            code = handle(service, uplink, &host, message);
            beepgrid__to_agent__free_unpacked(message, NULL);
            silence = (Silence){0};
        } else if (zclock_mono() - idle_since < HELLO_INTERVAL_MS) {
            continue;
        } else {
            code = on_silence(service, uplink, &host, &silence);
        }
        idle_since = zclock_mono();
    }
    host_close(&host);
    return code;
}
