(** No analysis can improve the paper's exponent: a ripple with the grid's own period is invisible at the nodes. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements GridStatements RateStatements Sums Calculus Partials Quadrature Examples.
Open Scope R_scope.

(** A function of the first coordinate alone is in the class if it is smooth in that one variable. *)
Lemma first_axis_holder d l Lh h : (1 <= l)%nat -> smooth 0 1 l Lh h ->
  exists g, holder (S d) origin 1 l Lh g /\ forall x, g none x = h O (x O).
Proof.
  intros Hl [Hderivative Hbound].
  assert (HLh : 0 <= Lh) by (eapply Rle_trans; [apply Rabs_pos | apply (Hbound 0); lra]).
  exists (fun s x => if Nat.eqb (order (S d) s) (s O) then h (s O) (x O) else 0).
  split; [repeat split; try assumption | intros x; now rewrite order_none].
  - intros s j Hs Hj x _. pose proof (first_le_order d s).
    change (update s j (S (s j))) with (raise s j 1). rewrite order_raise, Nat.add_1_r by easy.
    unfold raise, origin. rewrite Rplus_0_l. destruct j as [| j]; cbn [update Nat.eqb Nat.add].
    + destruct (Nat.eqb _ _); [apply Hderivative; lia | apply derivative_on_const].
    + destruct (s O) as [| k] eqn:Hk; [| destruct (Nat.eqb_spec (order (S d) s) k); [lia |]]; apply derivative_on_const.
  - intros s x y Hs Hx Hy. specialize (Hx O ltac:(lia)). specialize (Hy O ltac:(lia)). unfold origin in *.
    assert (Rabs (x O - y O) <= distance (S d) x y).
    { apply (term_le_sum (S d) (fun j => Rabs (x j - y j))); [lia | intros; apply Rabs_pos]. }
    apply Rle_trans with (Lh * Rabs (x O - y O)); [| nra].
    destruct (Nat.eqb_spec (order (S d) s) (s O)).
    + apply (lipschitz_of_derivative_bound 0 1 _ (h (S (s O)))); try lra; [apply Hderivative; lia |].
      now replace (S (s O)) with l by lia.
    + rewrite Rminus_0_r, Rabs_R0. apply Rmult_le_pos; [easy | apply Rabs_pos].
Qed.

(** The [k]-th derivative of [A (1 - cos (omega t))]. *)
Definition ripple (A omega : R) (k : nat) (t : R) : R :=
  match k with O => A | S _ => 0 end - A * omega ^ k * cos (INR k * (PI / 2) + omega * t).

Lemma ripple_derivative A omega k : 0 <= omega -> derivative_on 0 1 (ripple A omega k) (ripple A omega (S k)).
Proof.
  intros Homega. set (phase := INR k * (PI / 2)). eapply derivative_on_eq.
  - apply derivative_on_minus; [apply derivative_on_const | apply derivative_on_scale].
    apply (derivative_on_affine phase (phase + omega)); [| fold phase; intros; nra].
    apply derivative_on_of_limit with (f' := fun t => - sin t). intros. apply derivable_pt_lim_cos.
  - intros t _. unfold ripple. fold phase.
    replace (INR (S k) * (PI / 2) + omega * t) with (PI / 2 + (phase + omega * t))
      by (rewrite S_INR; unfold phase; ring).
    rewrite sin_cos. simpl. ring.
Qed.

Lemma ripple_smooth l Lh omega : (1 <= l)%nat -> 0 <= Lh -> 0 < omega ->
  smooth 0 1 l Lh (ripple (Lh / omega ^ l) omega).
Proof.
  intros Hl HLh Homega. split; [intros; apply ripple_derivative; lra |]. intros t _. unfold ripple.
  replace (Lh / omega ^ l * omega ^ l) with Lh by (field; apply pow_nonzero; lra).
  pose proof (COS_bound (INR l * (PI / 2) + omega * t)). destruct l; [lia |]. apply Rabs_le. nra.
Qed.

Lemma ripple_value A omega t : ripple A omega 0 t = A * (1 - cos (omega * t)).
Proof. unfold ripple. simpl. rewrite Rmult_0_l, Rplus_0_l. ring. Qed.

Lemma ripple_at_node A m k : (1 <= m)%nat -> ripple A (2 * PI * INR m) 0 (grid m k) = 0.
Proof.
  intros Hm. rewrite ripple_value. unfold grid.
  replace (2 * PI * INR m * _) with (0 + 2 * INR k * PI) by (field; apply not_0_INR; lia).
  rewrite cos_period, cos_0. ring.
Qed.

Theorem grid_lower_bound_holds : grid_lower_bound.
Proof.
  intros [| d] N l m Lh Hd Hl Hm HLh; [lia |]. pose proof PI_RGT_0. pose proof (le_INR 1 m ltac:(lia)) as Hcells.
  simpl in Hcells. assert (Homega : 0 < 2 * PI * INR m) by nra.
  destruct (first_axis_holder d l Lh _ Hl (ripple_smooth l Lh _ Hl HLh Homega)) as (g & Hg & Hvalue).
  set (x := update origin 0 (/ (2 * INR m))). exists g, x.
  assert (Hx : in_cube (S d) origin 1 x).
  { apply in_cube_update; [apply diagonal_in_cube; lra |]. unfold origin.
    assert (/ (2 * INR m) * (2 * INR m) = 1) by (field; lra). nra. }
  repeat (split; [assumption |]). split.
  - rewrite piecewise_on_grid by (assumption || (intros j Hj; unfold x; now rewrite update_other by lia)).
    rewrite (sum_indices_ext _ _ _ (fun _ => 0 * 0)), (sum_indices_scale _ _ 0 (fun _ => 0)); [ring |].
    intros u _. rewrite Hvalue. unfold grid_node. rewrite ripple_at_node by lia. ring.
  - rewrite Hvalue, ripple_value. unfold x. rewrite update_same.
    replace (2 * PI * INR m * / _) with PI by (field; lra). rewrite cos_PI. lra.
Qed.
