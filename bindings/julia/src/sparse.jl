"""
    SparseCosts(agents, chores, costs, agent_count, chore_count)

A table in which `agents[k]` may do `chores[k]` at `costs[k]`, and every other pair is forbidden. It stands wherever a matrix
of costs does, and time and memory then follow the listed pairs. No pair may be listed twice.

For the stored entries of a `SparseMatrixCSC`, write `SparseCosts(findnz(matrix)..., size(matrix)...)`.
"""
struct SparseCosts{T} <: AbstractMatrix{T}
    pairs::Vector{NTuple{2, UInt32}} # sorted, and counted from 0
    costs::Vector{T}
    size::NTuple{2, Int}
end

function SparseCosts(agents, chores, costs, agent_count::Integer, chore_count::Integer)
    listed = vec(collect(costs))
    encoding(eltype(listed))
    rows, columns = sized(agents, length(listed), "agents"), sized(chores, length(listed), "chores")
    pairs = NTuple{2, UInt32}[(to_index(row, "agents"), to_index(column, "chores")) for (row, column) in zip(rows, columns)]
    bad = findfirst(!is_cost, listed)
    bad === nothing || refuse_cost(listed[bad], rows[bad], rows[bad], columns[bad])
    order, type = sortperm(pairs), eltype(listed) <: Integer ? UInt64 : eltype(listed)
    return SparseCosts{type}(pairs[order], listed[order], (agent_count, chore_count))
end

Base.size(table::SparseCosts) = table.size

function Base.getindex(table::SparseCosts{T}, agent::Int, chore::Int) where {T}
    @boundscheck checkbounds(table, agent, chore)
    found = searchsorted(table.pairs, (UInt32(agent - 1), UInt32(chore - 1)))
    return isempty(found) ? (T <: Integer ? FORBIDDEN : T(1 // 0)) : table.costs[first(found)]
end

sparse_setter(::Type{<:Integer}) = c_instance_set_sparse_costs_u64
sparse_setter(::Type{<:Float}) = c_instance_set_sparse_costs_f64
sparse_setter(::Type{<:Rational}) = c_instance_set_sparse_costs_ratio

function set_costs(instance, table::SparseCosts{T}, row_of_agent) where {T}
    row_of_agent === nothing || throw(ArgumentError("agents cannot share the rows of SparseCosts"))
    lists = map(part -> map(part, table.costs), first(encoding(T)))
    return call(sparse_setter(T), instance, first.(table.pairs), last.(table.pairs), lists..., length(table.costs))
end
