! The entry that CalculiX calls for every material whose name starts with USER. The law is in umat.c.
subroutine umat_user(name, element, point, kode, constants, strain, old_strain, prestress, old_gradient, old_volume, &
                     gradient, volume, thermal, temperature, time_step, step_time, total_time, request, elastic, &
                     sizes, state_count, old_state, new_state, stress, tangent, orientation, position, &
                     orientations, cutback, topology)
  implicit none
  character(len=80) :: name
  integer :: element, point, kode, thermal(*), request, elastic, sizes(*), state_count, orientation, topology(*)
  real(8) :: constants(*), strain(6), old_strain(6), prestress(6), old_gradient(3, 3), old_volume, gradient(3, 3), &
             volume, temperature, time_step, step_time, total_time, stress(6), tangent(21), position(3), &
             orientations(7, *), cutback
  real(8) :: old_state(state_count, sizes(1), *), new_state(state_count, sizes(1), *)
  real(8) :: axes(3, 3)

  axes = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
  if (orientation > 0) call transformatrix(orientations(1, orientation), position, axes)
  call bladelife_umat(constants, -kode - 100, state_count, axes, strain, time_step, old_state(1, point, element), &
                      new_state(1, point, element), stress, tangent)
end subroutine umat_user
