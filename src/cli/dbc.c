#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cli/subcommand.h"
#include "dbc/dbc.h"
#include "log/log.h"
#include "setup/setup.h"

static void drop_frame(void *context, struct device *device, const struct frame *frame,
                       int64_t now_ns)
{
    (void)context;
    (void)device;
    (void)frame;
    (void)now_ns;
}

static const struct device_host nowhere = { .transmit = drop_frame };

/* Takes no lock and creates no folder, since a daemon may be running on that state. */
static enum outcome peek_at_state(struct device *device, const char *path, struct error *error)
{
    struct state_folder folder = { path, open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC) };
    if (folder.fd < 0) {
        error_set(error, "%s: %s; name the folder that `run --state-dir` was given", path,
                  strerror(errno));
        return OUTCOME_BAD_INPUT;
    }
    struct device_status status = device_status(device);
    struct state_file file;
    state_file_name(&file, &folder, status.profile->name, status.factory_id);
    if (faccessat(folder.fd, file.name, F_OK, 0) != 0)
        log_print(PRIORITY_WARNING, "%s has no %s: describing the defaults", path, file.name);
    enum outcome outcome = state_file_load(&file, device, &log_warnings, error);
    state_folder_close(&folder);
    return outcome;
}

/* The set-up's own device would log its start. This one boots with nobody listening. */
static enum outcome describe(const struct member *member, const char *state_dir,
                             struct error *error)
{
    struct device_options identity = { .id = member->factory_id, .ideal = true };
    struct device *device = device_create(member->profile, &identity, &nowhere);
    if (!device) {
        error_set(error, "out of memory");
        return OUTCOME_FAILED;
    }
    enum outcome outcome = state_dir ? peek_at_state(device, state_dir, error) : OUTCOME_OK;
    if (outcome == OUTCOME_OK) {
        device_power(device, true, 0);
        if (!dbc_write(device_inspect(device, 0), stdout, &log_warnings, error))
            outcome = OUTCOME_FAILED;
    }
    device_destroy(device);
    return outcome;
}

static bool plan_one_device(struct arguments *arguments, struct error *error)
{
    if (arguments->operand_count != 1)
        return error_set(error, "name one device; `canemu list` shows the profiles");
    const struct device_plan *device =
        plan_add_device(&arguments->plan, arguments->operands[0], error);
    return device && (device->ids.first == device->ids.last ||
                      error_set(error, "a DBC describes one device; give one @ID, not a range"));
}

static int run_dbc(struct arguments *arguments, struct error *error)
{
    if (!plan_one_device(arguments, error))
        return OUTCOME_BAD_INPUT;
    const char *state_dir = arguments->plan.state_dir;
    arguments->plan.state_dir = NULL;
    struct setup setup;
    enum outcome outcome = setup_build(&setup, &arguments->plan, &nowhere, error);
    if (outcome == OUTCOME_OK)
        outcome = describe(&setup.members[0], state_dir, error);
    setup_free(&setup);
    return outcome;
}

static const struct option options[] = {
    { "state-dir", "DIR", "describe the device as it is stored there", option_take_text,
      ARGUMENT(plan.state_dir) },
    { 0 },
};

const struct subcommand dbc_subcommand = {
    .name = "dbc",
    .operands = " DEVICE [OPTION...]",
    .summary = "write a DBC of what a device sends",
    .description = "Writes a DBC of the device's PDOs, SRDOs, J1939 parameter groups or telegrams\n"
                   "to standard output, with units and scaling.",
    .examples = "  canemu dbc gemac-motus-2d-j1939 > motus.dbc\n"
                "  canemu dbc siko-ims360-2d@7 --state-dir state > remapped.dbc\n"
                "  canemu sim gemac-motus-2d-j1939 --for 1 | cantools decode motus.dbc\n",
    .option_groups = { options },
    .run = run_dbc,
};
