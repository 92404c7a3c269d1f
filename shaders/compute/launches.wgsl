// Sizes a job's dispatches from the lengths of its lists, so that the host need not read those.

// Workgroup counts for indirect dispatches, in the order of the LAUNCH_ constants.
@group(0) @binding(BIND_LAUNCHES) var<storage, read_write> launches: array<vec4u>;

fn groups_for(threads: u32) -> u32 {
    return (threads + GROUP_SIZE - 1u) / GROUP_SIZE;
}

fn launch(groups: u32) -> vec4u {
    return vec4u(min(groups, MAX_GROUPS), 1u, 1u, 0u);
}

// One thread for each list.
@compute @workgroup_size(LISTS)
fn begin_job(@builtin(local_invocation_index) list: u32) {
    atomicStore(&queues.lengths[list], 0u);
    if list == 0u {
        queues.first_node = atomicLoad(&status.nodes_used);
    }
}

@compute @workgroup_size(1)
fn count_work() {
    // If the triangles have overrun each other, none is drawn, and the host tries again with more room.
    let stored = length_of(TINY_TRIANGLES) + length_of(BINNED_TRIANGLES);
    let fits = stored <= triangle_capacity(textureDimensions(triangles));
    atomicMax(&status.triangles_wanted, select(stored, 0u, fits));

    let fragment_groups = groups_for(length_of(FRAGMENTS));
    launches[LAUNCH_CLIP] = launch(groups_for(length_of(CROSSING_TRIANGLES)));
    launches[LAUNCH_TINY] = launch(u32(fits) * groups_for(length_of(TINY_TRIANGLES)));
    launches[LAUNCH_BIN] = launch(u32(fits) * (length_of(LARGE_TRIANGLES) + groups_for(length_of(BINNED_TRIANGLES))));
    launches[LAUNCH_TILES] = launch(length_of(TOUCHED_TILES));
    // A region can have more samples than one row of workgroups has threads.
    launches[LAUNCH_FRAGMENTS] = vec4u((fragment_groups + SAMPLES - 1u) / SAMPLES, SAMPLES, 1u, 0u);
    launches[LAUNCH_NODES] = launch(groups_for(atomicLoad(&status.nodes_used) - queues.first_node));
}
