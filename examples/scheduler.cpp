// A scheduler's planning loop: each round, share the waiting jobs over the machines that are up.
//
//     make target/make/scheduler && target/make/scheduler

#include <fairchore.hpp>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>
#include <vector>

namespace {

enum Hardware : std::uint32_t { cpu, gpu, tpu, hardware_count };

struct Machine {
    const char *name;
    Hardware hardware;
    // Scaling a machine's costs changes nothing. One that should carry more needs a larger weight.
    std::uint64_t weight;
};

struct Kind {
    const char *name;
    double speed[hardware_count]; // zero where the job cannot run
};

struct Job {
    const Kind *kind;
    double size;
};

const Kind kinds[] = {{"etl", {2, 1, 0}}, {"render", {1, 6, 2}}, {"train", {0.5, 4, 9}}};

Job next_job(std::minstd_rand &random) {
    const Kind &kind = kinds[random() % std::size(kinds)];
    return {&kind, static_cast<double>(20 + random() % 80)};
}

fairchore::Result plan(const std::vector<Machine> &machines, const std::vector<Job> &jobs) {
    // Machines with the same hardware share a row of costs.
    std::vector<double> seconds;
    for (Hardware hardware : {cpu, gpu, tpu}) {
        for (const Job &job : jobs) {
            const double speed = job.kind->speed[hardware];
            seconds.push_back(speed > 0 ? job.size / speed : INFINITY);
        }
    }
    fairchore::SharedRows rows{hardware_count, {}};
    std::vector<std::uint64_t> weights;
    for (const Machine &machine : machines) {
        rows.row_of_agent.push_back(machine.hardware);
        weights.push_back(machine.weight);
    }

    fairchore::Instance instance(machines.size(), jobs.size());
    instance.set_costs_f64(seconds, rows);
    instance.set_weights_u64(weights);

    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
    fairchore::Options options;
    options.stop_requested = [deadline] { return std::chrono::steady_clock::now() > deadline; };
    return instance.solve(options);
}

void print(const std::vector<Machine> &machines, const std::vector<Job> &jobs, const fairchore::Result &result) {
    const std::vector<std::uint32_t> owners = result.owners();
    const std::vector<double> loads = result.loads();
    for (std::size_t m = 0; m < machines.size(); m++) {
        std::printf("  %-6s %6.1f s per unit of weight:", machines[m].name, loads[m]);
        for (std::size_t j = 0; j < jobs.size(); j++) {
            if (owners[j] == m) std::printf(" %s-%zu", jobs[j].kind->name, j);
        }
        std::printf("\n");
    }
    const fairchore::Properties proven = result.properties();
    std::printf("  proven:%s%s\n", proven.wef1 ? " wEF1" : proven.feasible_wef1 ? " feasible wEF1" : "",
                proven.fpo ? " and fPO" : "");
}

} // namespace

int main() {
    const Machine cpu_0{"cpu-0", cpu, 1}, cpu_1{"cpu-1", cpu, 1}, gpu_0{"gpu-0", gpu, 2}, tpu_0{"tpu-0", tpu, 3};
    const std::vector<Machine> rounds[] = {
        {cpu_0, cpu_1, gpu_0, tpu_0},
        {cpu_0, cpu_1, tpu_0},
        {tpu_0}, // which cannot run etl jobs
        {cpu_0, cpu_1, gpu_0, tpu_0},
    };

    std::minstd_rand random(7);
    std::vector<Job> waiting;
    int round = 0;
    for (const std::vector<Machine> &machines : rounds) {
        for (int arrivals = 0; arrivals < 10; arrivals++) waiting.push_back(next_job(random));
        std::printf("round %d: %zu jobs waiting, machines up: %zu\n", ++round, waiting.size(), machines.size());
        try {
            print(machines, waiting, plan(machines, waiting));
            waiting.clear();
        } catch (const fairchore::Error &error) {
            std::printf("  deferred to the next round: %s\n", error.what());
        }
    }
    return waiting.empty() ? 0 : 1;
}
