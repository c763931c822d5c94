// A scheduler's planning loop. Jobs arrive and finish, and a machine fails and comes back. Each round plans again
// from the previous plan, with the running jobs pinned, so that few jobs change queues and none is interrupted.
//
//     make target/make/scheduler && target/make/scheduler

#include <fairchore.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <optional>
#include <random>
#include <vector>

namespace {

// A machine that is down keeps its index and can run nothing, so the jobs that leave it count as moved.
enum Hardware : std::uint32_t { cpu, gpu, tpu, down, hardware_count };

struct Machine {
    const char *name;
    Hardware hardware;
};

struct Kind {
    const char *name;
    double speed[hardware_count]; // zero where the job cannot run
};

struct Job {
    int id;
    const Kind *kind;
    double size, done = 0;
    std::optional<std::uint32_t> machine{}; // in the latest plan

    bool is_running() const { return done > 0; }
    double seconds_left(Hardware hardware) const {
        return kind->speed[hardware] > 0 ? (size - done) / kind->speed[hardware] : INFINITY;
    }
};

const Kind kinds[] = {
    {"etl", {2, 1, 0, 0}}, {"render", {1, 6, 2, 0}}, {"train", {0.5, 4, 9, 0}}, {"shader", {0, 8, 0, 0}}};

constexpr double seconds_per_round = 30;

// Chore j is jobs[j]. Indices shift as jobs finish, so the previous plan is written out afresh each round.
fairchore::Result plan(const std::vector<Machine> &machines, const std::vector<Job> &jobs) {
    // Machines with the same hardware share a row of costs.
    std::vector<double> seconds;
    for (Hardware hardware : {cpu, gpu, tpu, down}) {
        for (const Job &job : jobs) seconds.push_back(job.seconds_left(hardware));
    }
    fairchore::SharedRows rows{hardware_count, {}};
    for (const Machine &machine : machines) rows.row_of_agent.push_back(machine.hardware);

    fairchore::Options options;
    std::vector<fairchore::Share> pins;
    for (std::uint32_t j = 0; j < jobs.size(); j++) {
        if (jobs[j].machine) options.previous.push_back({*jobs[j].machine, j, 1});
        if (jobs[j].is_running()) pins.push_back({*jobs[j].machine, j, 1});
    }
    // A search that is still going at the deadline returns its best plan so far.
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
    options.stop_requested = [deadline] { return std::chrono::steady_clock::now() > deadline; };

    fairchore::Instance instance(machines.size(), jobs.size());
    instance.set_costs_f64(seconds, rows);
    instance.set_pins(pins);
    for (std::vector<std::uint64_t> copies(jobs.size(), 1);;) {
        try {
            return instance.solve_makespan(options); // or solve, to share the work fairly
        } catch (const fairchore::Error &error) {
            // The error names a job that no machine can run. With no copies, it sits this round out.
            if (error.status() != FAIRCHORE_ERROR_IMPOSSIBLE_CHORE) throw;
            copies[error.chore().value()] = 0;
            instance.set_copies(copies);
        }
    }
}

template <class Test> void print_jobs(const std::vector<Job> &jobs, Test is_listed) {
    for (const Job &job : jobs) {
        if (is_listed(job)) std::printf(" %s-%d%s", job.kind->name, job.id, job.is_running() ? "*" : "");
    }
    std::printf("\n");
}

void print(const std::vector<Machine> &machines, const std::vector<Job> &jobs, const fairchore::Result &result) {
    const std::vector<double> loads = result.loads();
    std::printf("%llu moved; %zu jobs take %.1f s, and no plan less than %.1f s%s\n",
                static_cast<unsigned long long>(result.moved()), result.shares().size(),
                *std::max_element(loads.begin(), loads.end()), result.load_bound(),
                result.stopped() ? " (stopped at the deadline)" : "");
    for (std::uint32_t m = 0; m < machines.size(); m++) {
        std::printf("  %s%s:", machines[m].name, machines[m].hardware == down ? " (down)" : "");
        print_jobs(jobs, [m](const Job &job) { return job.machine == m; });
    }
    std::printf("  deferred:");
    print_jobs(jobs, [](const Job &job) { return !job.machine; });
}

// Each machine carries on with its running job, and then takes the others in the order of their arrival.
void work(const std::vector<Machine> &machines, std::vector<Job> &jobs) {
    std::stable_partition(jobs.begin(), jobs.end(), [](const Job &job) { return job.is_running(); });
    std::vector<double> seconds(machines.size(), seconds_per_round);
    std::vector<Job> unfinished;
    std::printf("  finished:");
    for (Job job : jobs) {
        if (job.machine && seconds[*job.machine] > 0) {
            const Hardware hardware = machines[*job.machine].hardware;
            double &spare = seconds[*job.machine];
            const double needed = job.seconds_left(hardware);
            job.done += spare * job.kind->speed[hardware];
            spare -= needed;
        }
        if (job.done < job.size) {
            unfinished.push_back(job);
        } else {
            std::printf(" %s-%d", job.kind->name, job.id);
        }
    }
    std::printf("\n");
    jobs = unfinished;
}

} // namespace

int main() try {
    std::vector<Machine> machines = {{"cpu-0", cpu}, {"cpu-1", cpu}, {"gpu-0", gpu}, {"tpu-0", tpu}};
    constexpr std::uint32_t failing = 2;
    std::minstd_rand random(7);
    std::vector<Job> jobs;
    int arrived = 0;

    std::printf("A job with * is running, and so is pinned.\n");
    for (int round = 1; round == 1 || !jobs.empty(); round++) {
        for (int arrivals = round == 1 ? 24 : round <= 5 ? 8 : 0; arrivals > 0; arrivals--) {
            const Kind &kind = kinds[random() % std::size(kinds)];
            jobs.push_back({arrived++, &kind, static_cast<double>(30 + random() % 90)});
        }
        machines[failing].hardware = round == 3 || round == 4 ? down : gpu;
        for (Job &job : jobs) {
            // A job whose machine has failed starts over. Its pin would now be on a forbidden pair.
            if (job.machine && machines[*job.machine].hardware == down) job.done = 0;
        }

        const fairchore::Result result = plan(machines, jobs);
        for (Job &job : jobs) job.machine.reset();
        for (const fairchore::Share &share : result.shares()) jobs[share.chore].machine = share.agent;

        std::printf("\nround %d: ", round);
        print(machines, jobs, result);
        work(machines, jobs);
    }
} catch (const fairchore::Error &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
