(** Weights that annul the monomials below order [l] annul Taylor's polynomial, and so see only its remainder. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements Sums Partials Expansion.
Open Scope R_scope.

Definition monomial (d : nat) (s : index) (x : point) : R := product d (fun j => x j ^ s j).

Lemma monomial_none d x : monomial d none x = 1.
Proof. unfold monomial. simpl. now rewrite product_const, pow1. Qed.

Lemma monomial_raise d s j x : (j < d)%nat -> monomial d (raise s j 1) x = x j * monomial d s x.
Proof.
  unfold monomial, raise. induction d as [| d IH]; intros Hj; [lia |]. rewrite !product_last.
  destruct (Nat.eq_dec j d) as [-> | Hne].
  - rewrite update_same, (product_ext _ _ (fun j => x j ^ s j)); [simpl; ring |].
    intros j Hlt. now rewrite update_other by lia.
  - rewrite IH, update_other by lia. ring.
Qed.

Section Weights.
  Variables (d l n : nat) (w : nat -> R) (x : nat -> point).
  Hypothesis moments_vanish : forall s, (order d s < l)%nat -> sum n (fun i => w i * monomial d s (x i)) = 0.

  (** To the weights, [f] looks like a polynomial of degree below [k]:
      they annul its product with every monomial up to order [l - k]. *)
  Definition annulled (k : nat) (f : point -> R) : Prop :=
    forall s, (order d s + k <= l)%nat -> sum n (fun i => w i * monomial d s (x i) * f (x i)) = 0.

  Lemma annulled_const k c : (1 <= k)%nat -> annulled k (fun _ => c).
  Proof. intros Hk s Hs. rewrite sum_scale_right, moments_vanish by lia. ring. Qed.

  Lemma annulled_sum k m (f : nat -> point -> R) :
    (forall i, (i < m)%nat -> annulled k (f i)) -> annulled k (fun y => sum m (fun i => f i y)).
  Proof.
    intros H s Hs. erewrite sum_ext by (intros; symmetry; apply sum_scale).
    rewrite sum_swap. apply sum_zero. intros i Hi. now apply H.
  Qed.

  Lemma annulled_power j c k f p : (j < d)%nat -> annulled k f -> annulled (p + k) (fun y => (y j - c) ^ p * f y).
  Proof.
    intros Hj Hf. induction p as [| p IH]; intros s Hs.
    - rewrite <- (Hf s Hs). apply sum_ext. intros. ring.
    - set (term := fun s i => w i * monomial d s (x i) * ((x i j - c) ^ p * f (x i))).
      rewrite (sum_ext _ _ (fun i => term (raise s j 1) i - c * term s i)).
      + rewrite sum_minus, sum_scale. unfold term. rewrite !IH by (rewrite ?order_raise; lia). ring.
      + intros i _. unfold term. rewrite monomial_raise by assumption. simpl. ring.
  Qed.

  Lemma annulled_expansion g centre e : (e <= d)%nat ->
    forall k s, (1 <= k)%nat -> annulled k (expansion g centre e k s).
  Proof.
    induction e as [| e IH]; intros He k s Hk; simpl; [now apply annulled_const |].
    apply annulled_sum. intros p Hp s' Hs'.
    pose proof (annulled_power e (centre e) _ _ p He (IH ltac:(lia) (k - p)%nat (raise s e p) ltac:(lia))) as Hterm.
    rewrite <- (Rmult_0_r (/ INR (fact p))), <- (Hterm s'), <- sum_scale by lia.
    apply sum_ext. intros i _. unfold scaled_power, Rdiv. ring.
  Qed.

  Lemma annulled_subtract f p : annulled l p ->
    sum n (fun i => w i * f (x i)) = sum n (fun i => w i * (f (x i) - p (x i))).
  Proof.
    intros Hp. rewrite <- (Rminus_0_r (sum n _)), <- (Hp none), <- sum_minus by (rewrite order_none; lia).
    apply sum_ext. intros i _. rewrite monomial_none. ring.
  Qed.
End Weights.

Theorem moment_bound_holds : moment_bound.
Proof.
  intros d corner side l Lh g centre n w x Hside Hg Hcentre Hx Hbeyond Hmoments. pose proof (proj1 Hg) as Hl.
  rewrite (annulled_subtract d l n w x (g none) (expansion g centre d l none)) by now apply annulled_expansion.
  rewrite <- sum_scale. eapply Rle_trans; [apply sum_abs | apply sum_le]. intros i Hi.
  replace (Lh / _ * _) with (Rabs (w i) * (Lh * scaled_power l (distance d (x i) centre)))
    by (unfold scaled_power, Rdiv; ring).
  rewrite Rabs_mult. apply Rmult_le_compat_l; [apply Rabs_pos |].
  apply (expansion_remainder d corner side l); auto. now rewrite order_none.
Qed.
