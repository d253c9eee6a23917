(** What the checker accepts is true. *)

From Coq Require Import QArith Reals List Bool Lia Lra.
From PPIGD Require Import Statements CertificateStatements Sums Calculus Degree Lagrange Recurrence.
From PPIGD Require Import Symmetry Bernstein PeanoKernel Checker.
Import ListNotations.
Open Scope R_scope.

(** * Making the function vanish beside the box *)

Lemma degree_smooth a b n c f : degree n c f -> exists family, smooth a b (S n) 0 family /\ family O = f.
Proof.
  revert c f. induction n as [| n IH]; intros c f Hf.
  - exists (fun k => match k with O => f | S _ => fun _ => 0 end). repeat split.
    + intros k ->%Nat.lt_1_r. now apply derivative_on_ext with (1 := derivative_on_const a b c).
    + intros. rewrite Rabs_R0. lra.
  - destruct (degree_derivative a b n c f Hf) as (f' & Hderivative & (family & [Hchain Hbound] & <-)%IH).
    exists (fun k => match k with O => f | S j => family j end). repeat split; [| assumption].
    intros [| k] Hk; [assumption | apply Hchain; lia].
Qed.

(** Subtract the polynomial through [q] points. That changes neither the [q]-th derivative nor the error. *)
Lemma subtract_interpolant N z a b q M h y :
  distinct N z -> (1 <= q <= S N)%nat -> smooth a b q M h ->
  exists g, smooth a b q M g /\ vanishes_from y q (g O) /\
    forall x, interpolate N z (g O) x - g O x = interpolate N z (h O) x - h O x.
Proof.
  intros Hz Hq [Hchain Hbound]. destruct q as [| r]; [lia |].
  pose proof (interpolate_degree r (nodes y 1) (h O)) as Hdegree.
  destruct (degree_smooth a b _ _ _ Hdegree) as (family & [Hfamily Hlast] & Hfirst).
  exists (fun k t => h k t - family k t). rewrite Hfirst. repeat split.
  - intros k Hk. apply derivative_on_minus; auto.
  - intros t Ht. specialize (Hbound t Ht). specialize (Hlast t Ht). split_Rabs; lra.
  - intros k Hk. replace (y + INR k) with (nodes y 1 k) by (unfold nodes; ring).
    rewrite interpolate_at_node; [ring | apply nodes_distinct; lra | lia].
  - intros x. destruct (degree_le r N _ _ Hdegree) as [c Hc]; [lia |].
    rewrite interpolate_minus, (proj2 (interpolate_unique N z _ _ _ Hz Hc (fun _ _ => eq_refl))). ring.
Qed.

(** The same, after changing the unit from cells to steps. *)
Lemma in_steps N m q M h y :
  (0 < m)%nat -> (1 <= q <= S N)%nat -> smooth 0 (INR N) q M h ->
  exists g, smooth 0 (INR (N * m)) q (M / INR m ^ q) g /\ vanishes_from y q (g O) /\
    forall x, interpolate N (nodes 0 1) (fun t => g O (INR m * t)) x - g O (INR m * x) =
              interpolate N (nodes 0 1) (h O) x - h O x.
Proof.
  intros Hm%lt_0_INR Hq Hh. replace (INR N) with (0 + INR (N * m) * / INR m) in Hh by (rewrite mult_INR; field; lra).
  apply smooth_rescale in Hh; [| now apply Rinv_0_lt_compat]. rewrite pow_inv, Rmult_comm in Hh.
  destruct (subtract_interpolant N _ _ _ _ _ _ y (nodes_distinct N 0 _ Hm) Hq Hh) as (g & Hg & Hzeros & Herror).
  exists g. do 2 (split; [assumption |]). intros x. specialize (Herror (0 + INR m * x)).
  rewrite !interpolate_rescale, !Rplus_0_l in Herror by assumption.
  rewrite (interpolate_ext _ _ _ (fun t => g O (0 + INR m * t))), Herror by (intros; now rewrite Rplus_0_l).
  f_equal; [apply interpolate_ext; intros |]; rewrite Rmult_1_l; f_equal; field; lra.
Qed.

(** Between its zeros, a function is its own interpolation error. *)
Lemma small_beside_zeros a b q M g y x :
  (1 <= q)%nat -> smooth a b q M g -> vanishes_from y q (g O) ->
  a <= y -> y + INR q <= b + 1 -> y <= x <= y + 1 -> x <= b -> Rabs (g O x) <= M.
Proof.
  intros Hq Hg Hzeros Ha Hb Hx Hxb. destruct q as [| r]; [lia |]. rewrite S_INR in Hb.
  assert (HM : 0 <= M) by (apply Rle_trans with (1 := Rabs_pos (g (S r) x)), Hg; lra).
  destruct (Nat.eq_dec r 0) as [-> | Hr].
  - specialize (Hzeros O Nat.lt_0_1). rewrite Rplus_0_r in Hzeros.
    pose proof (lipschitz_of_derivative_bound _ _ _ _ _ (proj1 Hg O Nat.lt_0_1) (proj2 Hg) y x) as Hnear.
    rewrite Hzeros, Rminus_0_r, (Rabs_pos_eq (x - y)) in Hnear by lra. specialize (Hnear ltac:(lra) ltac:(lra)). nra.
  - assert (Hone : 1 <= INR r) by (apply (le_INR 1); lia).
    assert (Hconstant : error_constant r (S r) 1).
    { apply error_constant_weaken with (1 := error_constant_classical r ltac:(lia)). rewrite S_INR.
      apply Rmult_le_reg_r with (4 * (INR r + 1)); [| field_simplify]; lra. }
    specialize (Hconstant y 1 M g Rlt_0_1 ltac:(apply smooth_restrict with (1 := Hg); lra) x ltac:(lra)).
    unfold interpolate in Hconstant. rewrite sum_zero, Rminus_0_l, Rabs_Ropp, pow1 in Hconstant; [lra |].
    intros i Hi. unfold nodes at 2. rewrite Rmult_1_r, Hzeros by assumption. ring.
Qed.

(** * One box *)

Lemma below_fraction a b (upper : Q) : (a * QDen upper <=? Qnum upper * b)%Z = true -> IZR a <= Q2R upper * IZR b.
Proof.
  intros H%Z.leb_le%IZR_le. rewrite !mult_IZR in H. assert (0 < IZR (QDen upper)) by now apply IZR_lt.
  apply Rmult_le_reg_r with (IZR (QDen upper)); [assumption |].
  apply Rle_trans with (1 := H). right. unfold Q2R. field. lra.
Qed.

(** A point of the box is [x] in cells and [m * x] in steps. *)
Definition in_box (m p : nat) (x : R) : Prop := (0 < m)%nat /\ INR p <= INR m * x <= INR p + 1.

Lemma box_bound N m p test (v : nat -> R) B x :
  all_rows N (Z.of_nat m) (Z.of_nat p) test = true -> in_box m p x ->
  (forall row one, test row one = true -> Rabs (sum (S N) (fun i => IZR (row i) * v i)) <= B * IZR one) ->
  Rabs (sum (S N) (fun i => basis N (nodes 0 1) i x * v i)) <= B.
Proof.
  intros Hrows [Hm%lt_0_INR Hx] Htest. rewrite (INR_IZR_INZ p) in Hx.
  apply Rle_trans with (2 := all_rows_sound _ _ _ _ _ _ _ Hrows Hx Htest). right. f_equal. apply sum_ext.
  intros i _. now rewrite <- INR_IZR_INZ, <- (basis_rescale N 0 (INR m)), Rplus_0_l.
Qed.

Lemma mass_tabulated n c : IZR (mass (map c (seq 0 n))) = sum n (fun i => Rabs (IZR (c i))).
Proof.
  revert c. induction n; intros c; [reflexivity |].
  rewrite sum_first, <- (IHn (fun i => c (S i))), <- abs_IZR, <- plus_IZR, <- (map_map S c), seq_shift. reflexivity.
Qed.

(** The Lebesgue function interpolates the signs of the basis. *)
Lemma lebesgue_box_sound N upper m p x :
  lebesgue_box N upper m p = true -> in_box m p x -> lebesgue_at N (Q2R upper) x.
Proof.
  intros Hrows Hx. set (sign t := if Rcase_abs t then -1 else 1).
  eapply Rle_trans; [| apply (box_bound _ _ _ _ (fun i => sign (basis N (nodes 0 1) i x)) _ _ Hrows Hx)].
  - apply Rle_trans with (2 := Rle_abs _), sum_le. intros i _. unfold sign, Rabs. destruct (Rcase_abs _); lra.
  - intros row one Htest%below_fraction. apply Rle_trans with (2 := Htest), Rle_trans with (1 := sum_abs _ _).
    rewrite mass_tabulated. apply sum_le. intros i _. unfold sign. destruct (Rcase_abs _); split_Rabs; lra.
Qed.

(** The interpolant of [g] is bounded row by row through the kernel, and [g] itself is small in the box. *)
Lemma peano_box_sound N q upper m p x :
  (1 <= q <= S N)%nat -> x <= INR N -> peano_box N q upper m p = true -> in_box m p x -> error_at N q (Q2R upper) x.
Proof.
  unfold peano_box. rewrite <- !andb_lazy_alt.
  intros Hq HxN [Hfits%Nat.leb_le Hrows]%andb_prop Hbox M h Hh.
  pose proof Hbox as [Hm Hx]. pose proof (lt_0_INR m Hm) as Hpositive. pose proof (pos_INR p).
  destruct (in_steps N m q M h (INR p) Hm Hq Hh) as (g & Hg & Hzeros & <-).
  set (M' := M / INR m ^ q) in Hg.
  assert (Hsmall : Rabs (g O (INR m * x)) <= M').
  { apply le_INR in Hfits. rewrite plus_INR, S_INR in Hfits.
    apply small_beside_zeros with (2 := Hg) (3 := Hzeros); try easy. rewrite mult_INR. nra. }
  assert (Hinterpolant : Rabs (interpolate N (nodes 0 1) (fun t => g O (INR m * t)) x) <= Q2R upper * M - M').
  { apply box_bound with (1 := Hrows) (2 := Hbox). intros row one Htest.
    rewrite <- Z.mul_assoc in Htest. apply below_fraction in Htest.
    rewrite plus_IZR, mult_IZR, <- pow_IZR, <- INR_IZR_INZ in Htest.
    replace M with (M' * INR m ^ q) by (unfold M'; field; apply pow_nonzero; lra).
    pose proof (kernel_bound p q _ _ _ _ Hg Hzeros (spread_length m N row Hm) Hfits) as Hkernel.
    rewrite weigh_spread in Hkernel by assumption. pose proof (Rle_trans _ _ _ (Rabs_pos _) Hsmall).
    erewrite sum_ext; [apply Rle_trans with (1 := Hkernel); nra |].
    intros i _. unfold nodes. do 2 f_equal. ring. }
  split_Rabs; lra.
Qed.

(** * All boxes *)

Lemma bisect_finds_box box depth m p x :
  bisect box depth m p = true -> in_box m p x -> exists m' p', box m' p' = true /\ in_box m' p' x.
Proof.
  revert m p. induction depth as [| depth IH]; intros m p; cbn [bisect]; destruct (box m p) eqn:Hbox; try now eauto.
  rewrite <- andb_lazy_alt. intros [Hleft Hright]%andb_prop [Hm Hx].
  destruct (Rle_dec (INR m * x) (INR p + / 2)); [apply (IH _ _ Hleft) | apply (IH _ _ Hright)].
  all: split; [lia |]; rewrite ?plus_INR, !mult_INR; simpl; lra.
Qed.

Lemma unit_step_around n y : (0 < n)%nat -> 0 <= y <= INR n -> exists p, (p < n)%nat /\ INR p <= y <= INR p + 1.
Proof.
  induction 1 as [| n _ IH]; intros Hy; [exists O; simpl in *; split; [lia | lra] |].
  rewrite S_INR in Hy. destruct (Rle_dec y (INR n)).
  - destruct IH as (p & Hp & Haround); [lra |]. exists p. auto.
  - exists n. split; [lia | lra].
Qed.

Lemma left_half_finds_box box depth N x :
  left_half box depth N = true -> 0 <= 2 * x <= INR N -> exists m p, box m p = true /\ in_box m p x.
Proof.
  unfold left_half. rewrite <- andb_lazy_alt. intros [HN%Nat.ltb_lt Hall]%andb_prop Hx.
  destruct (unit_step_around N (2 * x) HN Hx) as (p & Hp & Haround).
  apply (bisect_finds_box box depth 2 p); [exact (forallb_below _ _ Hall p Hp) |]. split; [lia | simpl; lra].
Qed.

Theorem accepts_sound c upper : accepts c upper = true -> upper_bound c upper.
Proof.
  destruct c as [N q | N]; unfold accepts, upper_bound.
  - rewrite <- !andb_lazy_alt. intros [[Hpositive%Nat.leb_le Hq%Nat.leb_le]%andb_prop Hall]%andb_prop.
    apply error_constant_of_left_half. intros x Hx.
    destruct (left_half_finds_box _ _ _ _ Hall Hx) as (m & p & Hbox & Hinside).
    apply peano_box_sound with (3 := Hbox); [lia | lra | assumption].
  - intros Hall. apply lebesgue_constant_of_left_half. intros x Hx.
    destruct (left_half_finds_box _ _ _ _ Hall Hx) as (m & p & Hbox & Hinside).
    now apply lebesgue_box_sound with (1 := Hbox).
Qed.

Corollary none_rejected entries c upper : rejected entries = [] -> In (c, upper) entries -> upper_bound c upper.
Proof.
  intros Hnone%map_eq_nil Hlisted. apply accepts_sound. destruct (accepts c upper) eqn:Hverdict; [reflexivity |].
  destruct (in_nil (a := (c, upper))). rewrite <- Hnone. apply filter_In. now rewrite Hverdict.
Qed.
